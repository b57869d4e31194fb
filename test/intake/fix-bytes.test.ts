import { expect, test } from 'vitest'
import { conversation, framed, logOf, stamp } from '../fix/messages'
import { read } from './read'

const order = (id: string, separator?: string) =>
  framed(`35=D|49=MÜLLER|56=V|52=${stamp(0)}|11=${id}|55=ZEN|54=1|38=100|40=2|44=5`, separator)
const bytesOf = (...parts: (string | Buffer)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)))
const NOISE = Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256))
const LOG = logOf(order('A'), order('B'))

test.each<[string, Buffer]>([
  ['binary RawData', bytesOf(logOf(conversation().firm('A', '108=30|95=4|96=a\0\x02b')), LOG)],
  ['a line of NULs', bytesOf(logOf(order('A'), '\0'.repeat(64), order('B')))],
  ['more NULs than a line may hold', bytesOf(logOf(order('A'), '\0'.repeat(3e6) + order('B')))],
  [
    'a message cut short by NULs',
    bytesOf(logOf(order('X').split('\x0140=')[0] + '\x01' + '58='.padEnd(99, '\0')), LOG),
  ],
  ['noise above and between', bytesOf(Buffer.from([255, 254]), NOISE, `\n${order('A')}\n`, NOISE, `\n${order('B')}`)],
  ['NUL as its separator', bytesOf(logOf(order('A', '\0'), order('B', '\0')))],
  ['NULs in UTF-16', Buffer.from(`\uFEFF${LOG}\0\0\0\n`, 'utf16le')],
  ['a line in each of two encodings', bytesOf(logOf(order('A')), Buffer.from(logOf(order('B')), 'latin1'))],
])('a FIX log is read with %s', async (_, content) => {
  expect((await read(content)).events).toMatchObject(
    ['A', 'B'].map((orderId) => ({ orderId, participant: 'MÜLLER', price: 5e6 })),
  )
})

test.each<[string, Buffer]>([
  ['is a binary file', bytesOf(NOISE, '\x02', order('A'), NOISE)],
  ['is a packet capture', bytesOf(Buffer.from('d4c3b2a10200', 'hex'), '\n', LOG)],
  ['is a binary file', bytesOf(`time,event,symbol,memo\n2008-10-06 10:00,halt,ZEN,${order('A', '|')}\n\0\n`)],
])('a message makes no log of a file that %s', async (fault, content) => {
  await expect(read(content)).rejects.toThrow(fault)
})
