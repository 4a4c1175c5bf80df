import msgreader from '@kenjiuno/msgreader';

// A CommonJS package: some bundlers give its default export, and others the object that holds it.
const MsgReader = (msgreader as { default?: typeof msgreader }).default ?? msgreader;

export function readMsgProperties(bytes: Uint8Array): { headers?: string; messageClass?: string } {
  return new MsgReader(Uint8Array.from(bytes).buffer).getFileData();
}
