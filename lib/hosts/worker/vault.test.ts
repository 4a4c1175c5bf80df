import { createDecipheriv, randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { memoryDatabase } from '../../testing/memory-database.ts';
import { Vault } from './vault.ts';

const DAY = 24 * 60 * 60 * 1000;
const MIB = 1024 * 1024;

async function put(vault, bytes, savedAt = 0) {
  const ticket = { id: randomBytes(4).toString('hex'), savedAt, size: bytes.length, key: [...randomBytes(32)] };
  await vault.put(ticket, new Blob([bytes]));
  return ticket;
}
const get = async (vault, ticket) => Buffer.from(await (await vault.get(ticket)).arrayBuffer());

test.each([1, 4 * MIB, 4 * MIB + 1])('%i octets come back', async (size) => {
  const vault = new Vault(memoryDatabase());
  const bytes = randomBytes(size);
  expect((await get(vault, await put(vault, bytes))).equals(bytes)).toBe(true);
});

test('what is stored is ChaCha20-Poly1305 with a nonce for each chunk, and needs its key', async () => {
  const database = memoryDatabase();
  const vault = new Vault(database);
  const ticket = await put(vault, Buffer.concat([Buffer.alloc(4 * MIB), Buffer.from('Subject: secret')]));
  const stored = Buffer.from(await database.get([0, ticket.id, 1]));
  const nonce = Buffer.from('000000000000000000000001', 'hex');
  const decipher = createDecipheriv('chacha20-poly1305', Buffer.from(ticket.key), nonce, { authTagLength: 16 });
  decipher.setAuthTag(stored.subarray(-16));
  expect(`${decipher.update(stored.subarray(0, -16))}${decipher.final()}`).toBe('Subject: secret');
  await expect(vault.get({ ...ticket, key: [...randomBytes(32)] })).rejects.toThrow();
});

test('a blob that was only partly written does not come back cut short', async () => {
  const database = memoryDatabase();
  const vault = new Vault(database);
  const ticket = await put(vault, Buffer.alloc(4 * MIB + 1));
  await database.delMany([[0, ticket.id, 1]]);
  await expect(vault.get(ticket)).rejects.toThrow('missing');
});

test('storing deletes what is over a week old', async () => {
  const vault = new Vault(memoryDatabase());
  const [old, recent] = [await put(vault, Buffer.from('old'), 0), await put(vault, Buffer.from('recent'), 2 * DAY)];
  await put(vault, Buffer.from('new'), 8 * DAY);
  await expect(vault.get(old)).rejects.toThrow('missing');
  expect(`${await get(vault, recent)}`).toBe('recent');
});

test('with no room, the oldest goes first, and what can never fit is refused', async () => {
  const vault = new Vault(memoryDatabase(2500));
  const tickets = [];
  for (const savedAt of [1, 2, 3]) tickets.push(await put(vault, Buffer.alloc(1000), savedAt));
  const found = await Promise.allSettled(tickets.map((ticket) => vault.get(ticket)));
  expect(found.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
  await expect(put(vault, Buffer.alloc(3000), 4)).rejects.toMatchObject({ name: 'QuotaExceededError' });
});
