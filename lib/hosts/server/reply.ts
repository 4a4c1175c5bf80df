/** What a route answers. */
export interface Reply<Body extends string | Buffer = string | Buffer> {
  status: number;
  headers: Record<string, string>;
  body: Body;
}

export const jsonReply = (status: number, content: object, headers: Record<string, string> = {}): Reply<string> => ({
  status,
  headers: { 'content-type': 'application/json; charset=utf-8', 'cache-control': 'no-store', ...headers },
  body: JSON.stringify(content),
});
