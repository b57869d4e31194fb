import { describe, expect, test } from 'vitest'
import { conversation, logOf } from '../fix/messages'
import { scratchFolders } from '../support/scratch'
import { importInto, select } from '../support/store'
import { read } from './read'

const newFolder = scratchFolders()
const OSI = '55=ZQX090117C00025000'
const CALL = '55=ZQX|461=OCASPS|541=20090117|202=25'
const QUOTE = `117=Q|${CALL}|132=1.1|133=1.2|134=100|135=100`
const fill = (instrument: string, rest = '37=O1|54=1|32=60|31=1.10') => `17=X1|150=F|39=1|${instrument}|${rest}`

/** The fills and rulings that these reports give, after the maker has quoted. */
async function outcomeOf(...reports: string[]) {
  const { firm, venue } = conversation()
  const { events, notes } = await read(logOf(firm('S', QUOTE), ...reports.map((each) => venue('8', each))))
  const told = events.flatMap((each) =>
    each.event === 'ruling' ? `${each.outcome} ${each.execId}` : 'execId' in each ? `fill ${each.execId}` : [],
  )
  return { told, notes: notes.join('\n') }
}

describe('a fill counts once', () => {
  test.each([
    ['by its OSI symbol', fill(OSI)],
    ['by a padded one in SecurityID', fill('55=ZQX|48=ZQX   090117C00025000')],
    ['by PutOrCall and its month', fill('55=zqx|167=OPT|201=1|200=200901|202=25.00', '37=O1|54=1|32=60.0|31=1.1')],
    ['by its root alone', fill('55=ZQX')],
    ['without its OrderID', fill(OSI, '54=1|32=60|31=1.10')],
  ])('when a copy names it %s', async (_, copy) => {
    expect((await outcomeOf(fill(CALL), copy)).told).toEqual(['fill X1'])
  })

  test("when a copy leaves the instrument and side to the order's ids", async () => {
    const [first, copy] = [fill(CALL, '11=C|37=O1|54=1|32=6|31=1|151=4'), '17=X1|150=F|11=C|32=6|31=1']
    expect((await outcomeOf(first, copy)).told).toEqual(['fill X1'])
  })

  test.each([
    ['right', CALL.replace('OC', 'OP')],
    ['expiry', CALL.replace('0117', '0221')],
  ])('but one of another %s may share its ExecID', async (_, other) => {
    expect((await outcomeOf(fill(CALL), fill(other))).told).toEqual(['fill X1', 'fill X1#2'])
  })
})

describe('a bust', () => {
  const bust = (rest: string) => `17=X2|19=X1|150=H|${rest}`

  test.each(['55=ZQX|54=1', '55=ZQX|167=OPT', '37=O1'])(
    'needs only its ExecRefID, and counts once (%s)',
    async (rest) => {
      expect((await outcomeOf(fill(CALL), bust(rest), bust(OSI))).told).toEqual(['fill X1', 'void X1'])
      expect((await outcomeOf(fill(CALL), bust(rest))).told).toEqual(['fill X1', 'void X1'])
    },
  )

  test('of an ExecID that two series share takes the one that it describes, and does not guess', async () => {
    const fills = [fill(CALL), fill(CALL.replace('OC', 'OP'), '37=O1|54=1|32=60|31=2')]
    expect((await outcomeOf(...fills, bust('55=ZQX|31=2'))).told.at(-1)).toBe('void X1#2')
    expect(await outcomeOf(...fills, bust('55=ZQX'))).toMatchObject({
      told: ['fill X1', 'fill X1#2'],
      notes: expect.stringContaining('fills in several series'),
    })
  })

  test('reopens a filled order on its own terms, under an id that names it', async () => {
    const [folder, { firm, venue }] = [newFolder(), conversation()]
    const log = logOf(
      firm('D', `11=C1|${CALL}|54=2|38=10|40=2|44=1.1|59=1|18=G|528=P`),
      ...[1, 2].flatMap((at) => [
        venue('8', `11=C1|17=F${at}|150=F|39=2|32=10|31=1.1|151=0`),
        venue('8', `11=C1|17=B${at}|19=F${at}|150=H|39=0|151=10`),
      ]),
    )
    const terms = { side: 'sell', qty: 10, price: 1_100_000, tif: 'gtc', capacity: 'proprietary', flags: ['aon'] }
    expect((await read(log)).events.filter(({ event }) => event === 'order')).toMatchObject(
      ['C1', 'C1#reopened', 'C1#reopened#2'].map((orderId) => ({ ...terms, orderId })),
    )
    await importInto(folder, { 'a.log': log })
    expect(select(folder, 'SELECT order_id, ruling FROM fills ORDER BY seq')).toEqual([
      ['C1', 'void'],
      ['C1#reopened', 'void'],
    ])
  })
})
