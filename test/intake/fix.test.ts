import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src-main/domain/errors'
import { readTape } from '../../src-main/intake/tape'
import { conversation, framed, logOf, stamp } from '../fix/messages'
import { scratchFolders } from '../support/scratch'
import { importInto, select } from '../support/store'
import { read } from './read'

const newFolder = scratchFolders()
const CALL = 'ZQX090117C00025000'
const PUT = 'ZQX090117P00025000'
const SHOWN = ['event', 'participant', 'orderId', 'execId', 'outcome', 'side', 'qty']

const readLog = (...lines: string[]) => read(logOf(...lines), { name: 'fix.log' })
const brief = (event) =>
  [...SHOWN.map((key) => event[key]), event.price && `@${event.price / 1e6}`]
    .filter((each) => each !== undefined)
    .join(' ')
const briefs = async (...lines: string[]) => (await readLog(...lines)).events.map(brief)
const quotes = (events) =>
  events.map((e) => `${e.contract.symbol} ${e.bid / 1e6}x${e.bidSize} ${e.ask / 1e6}x${e.askSize}`)
const report = (number: number, seconds: number, fields: string) =>
  framed(`35=8|34=${number}|49=VENUE|56=MM1|52=${stamp(seconds)}|${fields}`)
const fill = (id: number) => `11=O${id}|17=E${id}|150=F|55=ZEN|54=1|32=100|31=5|151=0`
const admin = (type: string, number: number, seconds: number, fields = '58=-') =>
  framed(`35=${type}|34=${number}|49=VENUE|56=MM1|52=${stamp(seconds)}|${fields}`)

describe('orders', () => {
  test('a chain of ClOrdIDs is one order, changed only when the venue says so', async () => {
    const { firm, venue } = conversation()
    const of = `55=${CALL}|54=1`
    expect(
      await briefs(
        firm('D', `11=A|${of}|38=10|40=2|44=1.05`),
        venue('8', `11=A|37=V|17=1|150=0|39=0|${of}|151=10`),
        venue('8', `11=A|37=V|17=2|150=F|39=1|${of}|32=4|31=1.05|151=6`),
        firm('G', `11=B|41=A|${of}|38=20|40=2|44=1.10`),
        venue('8', `11=B|41=A|17=3|150=5|39=1|${of}|38=20|14=4|44=1.10`),
        firm('F', `11=C|41=B|${of}`),
        venue('9', '11=C|41=B|39=1'),
        venue('8', '11=B|17=4|150=F|39=1|55=ZQX|32=1|31=1.10'),
        firm('F', `11=D|41=B|${of}`),
        venue('8', `11=D|17=5|150=4|39=4|${of}`),
      ),
    ).toEqual([
      'order MM1 A buy 10 @1.05',
      'fill MM1 A 2 buy 4 @1.05',
      'replace A 16 @1.1',
      'fill MM1 A 4 buy 1 @1.1',
      'cancel A',
    ])
  })

  test("a log of the firm's side alone takes its requests as they stand", async () => {
    const { firm } = conversation()
    expect(
      await briefs(
        firm('E', '66=L|73=2|11=A|55=ZEN|54=5|38=300|44=9|11=X|55=ZEN|54=1|38=100|40=1'),
        firm('G', '11=B|41=A|38=200|44=9.5'),
        firm('F', '11=C|41=B'),
      ),
    ).toEqual(['stock-order MM1 A sell 300 @9', 'stock-order MM1 X buy 100', 'replace A 200 @9.5', 'cancel A'])
  })

  test('a drop copy shows orders only in reports, and two of its firms may use one ClOrdID', async () => {
    const { venue } = conversation('COPY')
    const from = (firm: string) =>
      `453=2|448=CLEARER|447=D|452=4|448=${firm}|447=D|452=1|11=1|55=ZEN|31=5|32=100|150=F|17=T`
    expect(
      await briefs(venue('8', `${from('F1')}|54=1|37=a|151=200`), venue('8', `${from('F2')}|54=2|37=b|151=0`)),
    ).toEqual([
      'stock-order F1 1 buy 300',
      'stock-fill F1 1 T buy 100 @5',
      'stock-order F2 1#2 sell 100',
      'stock-fill F2 1#2 T#2 sell 100 @5',
    ])
  })

  test.each([
    ['4.2', '20=2|150=1', '20=1|150=0'],
    ['4.4', '150=G', '150=H'],
  ])('a correction and a bust in FIX %s name the first fill, and the order comes back', async (_, correct, bust) => {
    const { venue } = conversation()
    const of = '11=A|55=ZEN|54=1|44=5'
    expect(
      await briefs(
        venue('8', `${of}|17=E1|150=2|32=100|31=5|151=0`),
        venue('8', `${of}|17=E2|19=E1|${correct}|32=100|31=4.99|151=0`),
        venue('8', `${of}|17=E3|19=E2|${bust}|32=100|31=4.99|151=100`),
      ),
    ).toEqual([
      'stock-order MM1 A buy 100 @5',
      'stock-fill MM1 A E1 buy 100 @5',
      'ruling MM1 A E1 modified 100 @4.99',
      'ruling MM1 A E1 void',
      'stock-order MM1 A#reopened buy 100 @5',
    ])
  })

  test("the store says that the venue rejected an order, and holds another venue's price to no increment", async () => {
    const [folder, { firm, venue }] = [newFolder(), conversation()]
    const log = logOf(
      firm('D', `11=A|55=${CALL}|54=1|38=1|44=0.67`),
      venue('8', '11=A|150=5|151=1|44=0.68'),
      venue('8', '11=A|150=8|39=8|58=Too late'),
    )
    await importInto(folder, { 'a.log': log })
    expect(select(folder, 'SELECT event, reason FROM order_events')).toEqual([
      ['accepted', 'limit'],
      ['booked', 'resting'],
      ['replaced', 'priority-lost'],
      ['booked', 'resting'],
      ['cancelled', 'venue-rejected'],
    ])
  })
})

test.each([
  ['55=ZQX   090117C00025000', CALL],
  [`55=ZQX|48=${PUT}|22=8`, PUT],
  ['55=ZQX|167=OPT|200=200901|205=17|201=1|202=25.00', CALL],
  ['55=ZQX|461=OPASPS|541=20090117|202=25', PUT],
  ['55=ZQX|200=20090117|201=0|202=25', PUT],
  // The third Friday of January 2009 was the 16th, and that of December 2021 the 17th.
  ['55=ZQX|167=OPT|200=200901|201=1|202=25', CALL],
  ['55=ZQX|167=OPT|200=202112|201=1|202=2.5', 'ZQX211217C00002500'],
  ['55=ZQX|167=OPT|200=202112w1|201=1|202=2.5', 'ZQX211203C00002500'],
  ['55=BRK|65=B', 'BRK.B'],
  ['55=0700', '0700'],
  ['55=ES|167=FUT|200=201806', 'ES-1806'],
])('the instrument %s is %s', async (fields, symbol) => {
  const [event] = (await readLog(conversation().firm('D', `11=A|${fields}|54=1|38=1`))).events
  expect('contract' in event! ? event.contract?.symbol : event!['ticker']).toBe(symbol)
})

describe('quotes', () => {
  const series = (right: number) => `167=OPT|541=20090117|201=${right}|202=25`
  const mass = `117=M|293=7|294=8|296=2|302=1|311=ZQX|295=2|299=c|${series(1)}|132=1|133=1.1|299=p|${series(0)}|132=2|134=5|302=2|295=1|299=y|55=YYY090117C00010000|133=3|135=9`

  test('a MassQuote gives each entry of each set', async () => {
    expect(quotes((await readLog(conversation().firm('i', mass))).events)).toEqual([
      `${CALL} 1x7 1.1x8`,
      `${PUT} 2x5 0x0`,
      'YYY090117C00010000 0x0 3x9',
    ])
  })

  test.each([
    [`298=1|295=1|55=ZQX|${series(0)}`, [PUT]],
    ['298=1|295=1|55=ZQX', [CALL, PUT]],
    ['298=3|295=1|55=[N/A]|311=YYY', ['YYY090117C00010000']],
    ['298=4', [CALL, PUT, 'YYY090117C00010000']],
    ['298=5|117=other', []],
  ])('QuoteCancel %s', async (fields, symbols) => {
    const { firm } = conversation()
    const { events } = await readLog(firm('i', mass), firm('Z', fields))
    expect(quotes(events.slice(3))).toEqual(symbols.map((symbol) => `${symbol} 0x0 0x0`))
  })

  test("fills of a maker's quote count towards an engagement, and those of its order do not", async () => {
    const [folder, { firm, venue }] = [newFolder(), conversation()]
    const hit = (ids: string, qty: number) => venue('8', `${ids}|150=F|55=${CALL}|54=1|32=${qty}|31=1`)
    const quote = firm('S', `117=Q|55=${CALL}|132=1|133=1.1|134=100|135=100`)
    const fills = [hit('17=1|11=Q', 30), hit('17=2|11=mine', 500), hit('17=3|117=Q|11=x', 30), hit('17=4|37=v', 40)]
    await importInto(folder, { 'a.log': logOf(quote, ...fills) })
    expect(select(folder, 'SELECT source FROM fills').flat()).toEqual(['quote', 'order', 'quote', 'quote'])
    expect(select(folder, 'SELECT participant, gross_contracts FROM engagements')).toEqual([['MM1', 100]])
  })
})

describe('logs as they are written', () => {
  const body = `35=8|34=1|49=VENUE|56=MM1|52=${stamp(0)}|${fill(1)}`
  const ONE = ['stock-order MM1 O1 buy 100', 'stock-fill MM1 O1 E1 buy 100 @5']

  test.each(['\x01', '|', ';', '^A', '\\u0001', '\\001', '<SOH>', '␁', ' | ', ',', ' ', '\t'])(
    'the separator %j',
    async (separator) => {
      const { events, notes } = await readLog(
        'junk',
        `12:00 <in> (${framed(`${body}|58=a b, c; d`, separator, 'FIXT.1.1')})\r`,
      )
      expect(events.map(brief)).toEqual(ONE)
      expect(events[0]).toMatchObject({ date: '2008-10-06', time: (9 * 60 + 31) * 60e9, origin: 2 })
      expect(notes.slice(1)).toEqual([
        'fix.log: 1 FIX message, 1 used and 0 passed over.',
        'fix.log: 1 line with no FIX message.',
      ])
    },
  )

  test('several messages on a line, and one over several lines', async () => {
    const { events } = await readLog(
      report(1, 0, fill(1)) + report(2, 1, `58=two\nlines|354=9|355=x|31=99|y|${fill(2)}`),
    )
    expect(events.map(brief)).toEqual([...ONE, 'stock-order MM1 O2 buy 100', 'stock-fill MM1 O2 E2 buy 100 @5'])
  })

  test('a wrong checksum is a notice, and what is cut off or unreadable is counted with its cause', async () => {
    const { events, notes } = await readLog(
      framed(body).replace(/10=\d+.$/, '10=999\x01'),
      report(2, 1, fill(2).replace('31=5', '31=five')),
      report(3, 2, fill(3)).replace(/0.31=5.*/, ''),
    )
    expect(events.map(brief)).toEqual(ONE)
    expect(notes.slice(1)).toEqual([
      'fix.log: 3 FIX messages, 1 used and 2 passed over.',
      'fix.log: 1 message unreadable. The first is on line 2: LastPx (31): "five" is not a number.',
      'fix.log: 1 message cut off. The first is on line 3.',
      'fix.log: 1 message with a wrong checksum or none, read all the same. The first is on line 1.',
    ])
  })

  test('a log with nothing usable says what it has', async () => {
    await expect(readLog(admin('0', 1, 0))).rejects.toThrow(/no order, quote or fill.*1 message of the session itself/s)
  })

  test('a fill counts once, whether logged twice, resent, or copied to another session and file', async () => {
    const folder = newFolder()
    const first = report(1, 0, fill(1))
    const resent = [report(1, 90, `43=Y|122=${stamp(0)}|${fill(1)}`), report(3, 91, `97=Y|${fill(1)}`)]
    await importInto(folder, {
      'a.log': logOf(first, first, report(2, 60, fill(2)), ...resent),
      'copy.log': logOf(framed(`35=8|34=7|49=DROP|56=COPY|52=${stamp(1)}|${fill(1)}`)),
    })
    expect(select(folder, 'SELECT order_id FROM fills').flat()).toEqual(['O1', 'O2'])
    expect(select(folder, 'SELECT kind FROM alerts')).toEqual([])
  })

  test('the log keeps its order when a stamp steps back a little, and is sorted when it steps back far', async () => {
    const folder = newFolder()
    await importInto(folder, { 'a.log': logOf(report(1, 10, fill(1)), report(2, 9, fill(2)), report(3, 0, fill(3))) })
    expect(select(folder, 'SELECT order_id, substr(time, 12, 8) FROM fills ORDER BY time, order_id')).toEqual([
      ['O3', '09:31:00'],
      ['O1', '09:31:10'],
      ['O2', '09:31:10'],
    ])
  })

  test('no block is taken before the events of the last are out', () => {
    let taken = 0
    function* blocks() {
      for (taken = 1; taken <= 3; taken++)
        yield { firstLine: taken, lines: 1, text: logOf(report(taken, taken, fill(taken))) }
    }
    const { events } = readTape([{ name: 'a.log', blocks }], { unsorted: [], note: () => undefined })
    expect(Array.from(events, () => taken)).toEqual([1, 1, 2, 2, 3, 3])
  })

  test('seeded damage gives events in order, or a refusal, and never a crash', async () => {
    const { firm, venue } = conversation()
    const sound = [
      firm('A', '95=3|96=abc'),
      firm('D', `11=A|55=${CALL}|54=1|38=10|40=4|44=1|99=1|59=1`),
      firm('D', '11=S|55=ZEN|54=2|38=100|44=5'),
      firm('i', `117=Q|296=1|302=1|295=1|299=e|55=ZQX|200=200901|201=1|202=25|132=1|134=9`),
      venue('8', `11=B|41=A|150=5|55=${CALL}|54=1|151=8|44=1.1|99=2`),
      venue('8', `11=B|17=1|150=F|39=1|55=${CALL}|54=1|32=4|31=1`),
      venue('8', `11=S|17=2|150=F|39=2|55=ZEN|54=2|32=100|31=5`),
      venue('8', `11=S|17=3|19=2|150=H|55=ZEN|54=2|151=100`),
      venue('8', `117=Q|17=4|150=F|55=${CALL}|54=1|32=9|31=1`),
      venue('4', '36=9|123=Y'),
      firm('Z', '298=4'),
      venue('8', '11=B|150=4|39=4'),
    ]
      .join('\n\x01')
      .split('\x01')
    const value = fc.constantFrom(
      '',
      '0',
      '-1',
      '1',
      '2',
      '4',
      '8',
      'F',
      'G',
      'A',
      '1e9',
      '9'.repeat(20),
      'constructor',
      '\n',
      '=',
      stamp(-9e4),
      stamp(9e4),
      '99999999-99:99:99',
      CALL,
    )
    const damage = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.oneof(value, fc.constantFrom(...sound))), {
      maxLength: 25,
    })
    let imported = 0
    await fc.assert(
      fc.asyncProperty(damage, async (changes) => {
        const fields = [...sound]
        for (const [at, text] of changes)
          fields[at] = text.includes('=') ? text : fields[at]!.replace(/=.*/, `=${text}`)
        await importInto(newFolder(), { 'a.log': fields.join('\x01') }).then(
          () => imported++,
          (error) => expect(error).toBeInstanceOf(InputError),
        )
      }),
      { seed: 6, numRuns: 60 },
    )
    expect(imported).toBeGreaterThan(50)
  })
})

describe('sequence numbers', () => {
  const gaps = async (...lines: string[]) =>
    (await readLog(...lines)).events.flatMap((event) =>
      event.event === 'gap' ? /MsgSeqNum [^.]+/.exec(event.detail)![0] : [],
    )
  const opening = [admin('A', 1, 0), report(5, 1, fill(5))]

  test('what a resend or a gap fill does not cover is a gap', async () => {
    const resent = report(2, 2, `43=Y|${fill(2)}`)
    expect(await gaps(...opening)).toEqual(['MsgSeqNum 2 to 4'])
    expect(await gaps(...opening, resent, admin('4', 3, 2, '43=Y|123=Y|36=4'))).toEqual(['MsgSeqNum 4'])
    expect(await gaps(...opening, resent, admin('4', 3, 2, '43=Y|123=Y|36=5'))).toEqual([])
  })

  test('a gap is given after a minute, without waiting for the end of the log', async () => {
    const events = await briefs(...opening, admin('0', 6, 62), report(7, 63, fill(7)))
    expect(events.indexOf('gap')).toBe(2)
  })

  test('a new logon, unlogged heartbeats and a spool are no gaps, and a reset that skips is one', async () => {
    expect(await gaps(report(8, 0, fill(1)), admin('A', 1, 1), report(2, 2, fill(2)))).toEqual([])
    expect(await gaps(report(1, 0, fill(1)), report(4, 70, fill(2)))).toEqual([])
    expect(await gaps(report(1, 0, fill(1)), report(4, 1, fill(2)))).toEqual(['MsgSeqNum 2 to 3'])
    const spooled = [report(1, 0, fill(1)), report(4, 1, fill(2)), admin('4', 5, 2, '36=7')]
    expect(await gaps(...spooled.map((line) => `in-sequence ${line}`))).toEqual(['MsgSeqNum 5 to 6'])
  })
})
