import { expect, test } from 'vitest'
import { scratchFolders } from '../support/scratch'
import { importInto, select } from '../support/store'
import { read } from './read'
import { rebuild } from './rebuild'

const scratch = scratchFolders()
const name = 'ZQX_2012-06-21_34200000_57600000_message_50.csv'
const file = (...rows: string[]) => `${rows.join('\n')}\n`
const BIDS = ['34200.000000001,1,11,100,200100,1', '34201,1,12,250,200100,1']

test('each type of message changes the book as LOBSTER describes it', () => {
  const { book, of, alerts } = rebuild(
    name,
    file(
      ...BIDS,
      '34202,1,13,30,200300,-1',
      '34203,2,12,20,200100,1',
      '34204,4,11,60,200100,1',
      '34205,5,0,500,200250,-1',
      '34206,6,0,900,200200,-1',
      '34206,6,0,0,0,-1',
      '34207,3,13,30,200300,-1',
    ),
  )
  expect(book.after(8).depth('sell')).toEqual([[20_030_000, 30, 1]])
  expect([book.after(9).depth('buy'), book.depth('sell')]).toEqual([[[20_010_000, 40 + 230, 2]], []])
  expect(of('fill')).toMatchObject([{ orderId: '11', side: 'buy', qty: 60, price: 20_010_000, time: 34_204e9 }])
  expect(of('market').map(({ event, qty, price }) => [event, qty, price])).toEqual([
    ['trade', 500, 20_025_000],
    ['trade', 900, 20_020_000],
  ])
  expect(of('decision').at(-1).quote).toEqual({ bid: 20_010_000, bidSize: 200, ask: 0, askSize: 0 })
  expect(alerts).toEqual([])
})

test("a halt is recorded, and leaves Nasdaq's orders standing", () => {
  const { book, of } = rebuild(name, file(...BIDS, '36023,7,0,0,-1,-1', '36323,7,0,0,0,-1', '36723,7,0,0,1,-1'))
  expect(of('market').map(({ event, time }) => `${event} ${time / 1e9}`)).toEqual(['halted 36023', 'resumed 36723'])
  expect(book.after(5).depth('buy')).toEqual([[20_010_000, 350, 2]])
})

test.each([
  ['34202,3,7,100,200000,1', 'unknown-order'],
  ['34202,4,7,100,200200,1', 'unknown-order'],
  ['34202,4,12,100,200100,1', 'out-of-priority'],
  ['34202,4,11,101,200100,1', 'overfill'],
])('%s is an alert, not an error: %s', (row, alert) => {
  expect(rebuild(name, file(...BIDS, row)).alerts).toEqual([alert])
})

test('too few levels give executions, but no book and no alerts', () => {
  const { notes, of, alerts } = rebuild(name.replace('_50', '_5'), file(...BIDS, '34202,4,7,10,200100,1'))
  expect(notes.join()).toContain("covers only 5 of the book's levels")
  expect([of('fill').length, of('decision'), alerts]).toEqual([1, [], []])
})

test("one shallow file leaves another stock's book whole", async () => {
  const folder = scratch()
  await importInto(folder, {
    [name]: file(...BIDS),
    [name.replace('ZQX', 'YWV').replace('_50', '_1')]: file('34202,1,21,100,300000,1'),
  })
  expect(select(folder, 'SELECT symbol, bid_size FROM decisions ORDER BY seq')).toEqual([
    ['ZQX', 100],
    ['ZQX', 300],
  ])
})

test('a renamed file needs --symbol and --date, and says that its depth is unknown', async () => {
  await expect(read(file(...BIDS), { symbol: 'ZQX' })).rejects.toThrow('Give --symbol and --date')
  const { events, notes } = await read(file(...BIDS), { symbol: 'ZQX', date: '2012-06-21' })
  expect(events).toEqual((await read(file(...BIDS), { name })).events)
  expect(events[0]).toMatchObject({ ticker: 'ZQX', date: '2012-06-21', time: 34_200e9 + 1 })
  expect(notes.join()).toContain('does not say how many levels')
})

test("a header, a title, a seventh column and a float's noise change nothing", async () => {
  const orders = async (...rows: string[]) =>
    (await read(file(...rows), { name })).events.map((event) => ({ ...event, origin: 0 }))
  const plain = await orders(...BIDS)
  expect(await orders('Time,Event Type,Order ID,Size,Price,Direction', ...BIDS)).toEqual(plain)
  expect(await orders('34200.000000000999,1,11,100,200100,1,null', BIDS[1])).toEqual(plain)
  expect(await orders(...BIDS.map((row) => row.replace(',1,', ',1.0,').replace(/1$/, '1.0')))).toEqual(plain)
  expect(await orders('My sample', ...BIDS)).toEqual(plain)
  expect((await read(file('My sample', ...BIDS), { name })).notes.join()).toContain('1 line above')
})

test.each([
  ['34200,9,10,100,200100,1', 'column type'],
  ['34200,1,10,100,20.01,1', 'column price'],
  ['34200,1,10,0,200100,1', 'column size'],
  ['34200,1,10,100,200100,2', 'column direction'],
  ['34200,1,10,100', 'column price'],
  ['n/a,1,10,100,200100,1', 'column time'],
  ['86400,1,10,100,200100,1', 'column time'],
])('%s is refused, even as the first row', async (row, column) => {
  await expect(read(file(row, ...BIDS), { name })).rejects.toThrow(`line 1, ${column}`)
})

test('the order book file points to the message file', async () => {
  await expect(read('200300,30,200100,100\n', { name: name.replace('message', 'orderbook') })).rejects.toThrow(
    'Import the message file',
  )
})
