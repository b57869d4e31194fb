import { expect, test } from 'vitest'
import { CALL } from '../support/tapes'
import { read } from './read'

const AT = '2008-10-06 10:00:00'
const linesOf = (...lines: string[]) => `${lines.join('\n')}\n`

test('joined tapes may each have their own columns, in their own order', async () => {
  const { events, notes } = await read(
    linesOf(
      'time,event,participant,symbol,bid,bid_size,ask,ask_size',
      `${AT},quote,MM,${CALL},1,10,2,20`,
      '\uFEFFtime,event,participant,symbol,Ask,Ask Size,bid,bid_size',
      `${AT},quote,MM,${CALL},4,40,3,30`,
      'price,qty,side,order_id,memo,symbol,participant,event,time',
      `5,100,buy,A,,ZEN,P,order,${AT}`,
    ),
  )
  expect(events).toMatchObject([
    { bid: 1e6, bidSize: 10, ask: 2e6, askSize: 20 },
    { bid: 3e6, bidSize: 30, ask: 4e6, askSize: 40 },
    { orderId: 'A', price: 5e6, qty: 100, origin: 6 },
  ])
  expect(notes).toEqual(['day.csv: 1 column of no known name: "memo".'])
})

test('a mapping finds its columns again, and reads nothing under a header that lacks one', async () => {
  const fields = { event: { value: 'trade' }, time: { column: 'at' }, symbol: { column: 'stock' } }
  const mapping = { name: 'own', fields: { ...fields, qty: { column: 'size' }, price: { column: 'px' } } }
  const text = linesOf(
    ...['at,stock,size,px', `${AT},ZEN,100,5`],
    ...['at,stock,px,size', `${AT},ZEN,6,200`],
    ...['at,stock,fee,size', `${AT},ZEN,7,300`],
  )
  expect(await read(text, { mappings: [mapping], skip: true })).toMatchObject({
    events: [
      { qty: 100, price: 5e6 },
      { qty: 200, price: 6e6 },
    ],
    skipped: [expect.stringContaining('line 6: its header, on line 5, lacks a column')],
  })
})
