// smtp-server changes what it receives in two ways that matter to a signature, and has no option for either.
// Importing this file replaces the two methods. smtp.test.ts fails if a new release of the package renames them.
import { SMTPConnection } from 'smtp-server/lib/smtp-connection.js';
import { SMTPStream } from 'smtp-server/lib/smtp-stream.js';
import { DataDecoder } from './data-decoder.ts';

const decoders = new WeakMap<object, DataDecoder>();

// The package drops a dot after a bare LF, and keeps a first dot that the sender failed to double.
SMTPStream.prototype._feedDataStream = function (chunk, done) {
  const message = this._dataStream;
  if (!message) return done();
  const decoder = decoders.get(message) ?? new DataDecoder();
  decoders.set(message, decoder);
  const { octets, rest } = decoder.decode(chunk);
  this._countDataBytes(octets.length);
  if (rest) return this._endDataMode(octets, rest, done);
  if (!message.writable) return done();
  message.write(octets, () => done());
};

const parseAddressCommand = SMTPConnection.prototype._parseAddressCommand;

// The package turns an xn-- domain into Unicode. The envelope should read as it was sent.
SMTPConnection.prototype._parseAddressCommand = function (name, command) {
  const parsed = parseAddressCommand.call(this, name, command);
  const sentDomain = /@([^@<>]+)>/.exec(command.toString())?.[1];
  if (!parsed || !sentDomain) return parsed;
  return { ...parsed, address: parsed.address.replace(/(?<=@)[^@]+$/, () => sentDomain) };
};
