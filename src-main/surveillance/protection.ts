import { type Instrument, isStock } from '../domain/contract'
import type { TapeEvent } from '../domain/events'
import { obtain } from '../domain/maps'
import type { Origin } from '../domain/origin'
import {
  dollars,
  isBetter,
  isWithin,
  opposite,
  type Price,
  type Side,
  sideName,
  SIDES,
  type TwoSided,
} from '../domain/price'
import type { AlertRecord } from '../domain/records'
import { formatSeconds, type Nanos } from '../domain/time'
import { ROUND_LOT } from '../engine/equities/book-side'
import { sessionAt } from '../engine/equities/sessions'
import type { Emitted } from '../engine/markets'
import { exemptionIn } from '../engine/options/away-markets'
import { type Check, Deadlines, type Watch } from './check'
import { areCrossed, bestOf, MarketQuotes, OWN, type Quoted } from './market-quotes'

type Alert = Omit<AlertRecord, 'kind'>
type At = { time: Nanos; origin: Origin }

/** Trades through another market's quote, and quotes that lock or cross one, where no exception shows. */
export class Protection implements Check {
  private readonly books = new Map<string, MarketQuotes>()
  /** Of the current instant. Either side's row, or the order's, may name the exception. */
  private readonly suspects = new Map<string, Alert>()
  private readonly excepted = new Set<string>()
  private readonly locks = new Deadlines<{ alert: Alert; stillStands(): boolean }>()
  /** Stocks whose quotation the venue gives itself. In the others it is the one that the rules give. */
  private readonly disseminated = new Set<string>()
  private lastTrade?: At & { ticker: string; price: Price }
  private hasAwayQuotes = false
  private hasAwayOptions = false

  constructor(private readonly watch: Watch) {}

  before(event: TapeEvent): void {
    switch (event.event) {
      case 'away':
      case 'stock-away':
        this.hasAwayQuotes = true
        this.hasAwayOptions ||= event.event === 'away'
        return this.quote(event.event === 'away' ? event.contract : stock(event), event.venue, event, event)
      case 'stock-bbo':
        this.disseminated.add(event.ticker)
        return this.quote(stock(event), OWN, event, event)
      case 'stock-order':
        if (event.type === 'iso' || event.flags.some((flag) => EXCEPTING.includes(flag)))
          this.excepted.add(`${event.ticker} ${OWN}`)
        return
      case 'fill':
        return this.trade(event.contract, OWN, event, event.price)
      case 'trade':
        if (this.watch.terms.testsPrices && !event.untimely) this.trade(event.contract, OWN, event, event.price)
        return
      case 'stock-fill':
      case 'stock-trade': {
        const venue = (event.event === 'stock-trade' ? event.venue : undefined) ?? OWN
        if (event.exception !== undefined) {
          if (venue === OWN) this.excepted.add(`${event.ticker} ${OWN}`)
        } else if (event.qty >= ROUND_LOT && !('untimely' in event && event.untimely)) {
          this.lastTrade = event
          this.trade(stock(event), venue, event, event.price)
        }
      }
    }
  }

  follow(record: Emitted): void {
    if (record.kind === 'market' && record.event === 'opened') this.excepted.add(`${record.symbol ?? ''} ${OWN}`)
    // The fill has shown that the venue did not route, so the quote was protected after all.
    if (record.kind === 'order' && record.reason === 'not-routed' && this.lastTrade?.origin === record.origin)
      this.trade(stock(this.lastTrade), OWN, record, this.lastTrade.price)
    if (record.kind === 'decision' && !this.disseminated.has(record.contract.symbol))
      this.quote(record.contract, OWN, record, record.quote)
  }

  passTo(time: Nanos): void {
    if (this.suspects.size + this.excepted.size > 0) {
      for (const [key, alert] of this.suspects)
        if (!this.excepted.has(key) && !this.excepted.has(`${alert.symbol ?? ''} ${alert.participant ?? OWN}`))
          this.watch.raise(alert)
      this.suspects.clear()
      this.excepted.clear()
    }
    for (let lock; (lock = this.locks.takeBefore(time));) if (lock.stillStands()) this.watch.raise(lock.alert)
  }

  finish(): string[] {
    if (!this.hasAwayQuotes) return ["Trade-throughs and locked markets: the input has no other market's quotes."]
    return this.hasAwayOptions
      ? ["Locked markets in options: the filings let a maker's quote lock or cross another market's."]
      : []
  }

  private quote(instrument: Instrument, venue: string, { time, origin }: At, quote: TwoSided): void {
    const book = obtain(this.books, instrument.symbol, () => new MarketQuotes())
    // Another market's conduct is in question only in a consolidated feed.
    const isJudged =
      isStock(instrument) && (venue === OWN || (!this.watch.terms.testsPrices && sessionAt(time) === 'core'))
    const [earlier, quotes] = isJudged ? [book.of(venue), this.protectedIn(instrument, book)] : []
    book.update(venue, time, quote)
    if (!quotes || areCrossed(quotes)) return
    for (const side of SIDES) {
      const [price, far] = [side === 'buy' ? quote.bid : quote.ask, opposite(side)]
      const other = bestOf(
        quotes.filter((each) => each.venue !== venue),
        far,
      )
      if (!other || !isBetter(side, price, earlier?.[side] ?? 0) || !isWithin(side, price, other[far])) continue
      const patience = this.watch.terms.settings.lock_period
      const theirs = `the protected ${sideName(far)} of ${dollars(other[far])} at ${other.venue}`
      const alert: Alert = {
        ...{ time, origin, ...about(instrument, venue), alert: 'locked-market', rule: '186' },
        expected: `A ${side === 'buy' ? 'bid below' : 'quote above'} ${theirs}`,
        reported: `${dollars(price)} ${side === 'buy' ? 'bid' : 'offered'}`,
        detail: `The ${dollars(price)} ${sideName(side)} of ${venue} ${price === other[far] ? 'locked' : 'crossed'} ${theirs} for over ${formatSeconds(patience)}. The market was not crossed before it.`,
      }
      const stillStands = (): boolean => book.of(venue)?.[side] === price && book.of(other.venue)?.[far] === other[far]
      this.locks.add(time + patience, { alert, stillStands })
    }
  }

  private trade(instrument: Instrument, venue: string, { time, origin }: At, price: Price): void {
    const book = this.books.get(instrument.symbol)
    if (!book || !this.hasAwayQuotes || (venue !== OWN && (this.watch.terms.testsPrices || sessionAt(time) !== 'core')))
      return
    const quotes = this.protectedIn(instrument, book)
    const key = `${instrument.symbol} ${venue} ${price}`
    if (isStock(instrument) && areCrossed(quotes)) {
      if (venue === OWN) this.excepted.add(`${instrument.symbol} ${OWN}`)
      return
    }
    for (const side of SIDES) {
      // Prints of other markets reach a consolidated feed later than their quotes do, which is what the one-second exception is for.
      const through = quotes.filter(
        (each) =>
          each.venue !== venue &&
          isBetter(side, each[side], price) &&
          (venue === OWN || !book.flickered(each.venue, side, price, time)),
      )
      const best = bestOf(through, side)
      if (!best) continue
      if (this.isExempt(instrument, side, price)) this.excepted.add(key)
      const theirs = `the ${sideName(side)} of ${dollars(best[side])} at ${best.venue}`
      obtain(this.suspects, key, (): Alert => ({
        ...{
          time,
          origin,
          ...about(instrument, venue),
          alert: 'trade-through',
          rule: isStock(instrument) ? '611 of Regulation NMS' : '1085',
        },
        expected: `No trade ${side === 'buy' ? 'below' : 'above'} ${theirs}`,
        reported: `A trade at ${dollars(price)}`,
        detail: `A trade at ${dollars(price)} on ${venue} went through ${theirs}. ${areCrossed(quotes) ? 'The market was crossed, but not on the terms of Rule 1085(b)(10).' : 'The market was not crossed, and no exception was claimed.'}`,
      }))
    }
  }

  /** Rule 1085(b)(10): an order on `side` met the Exchange's own quote, which crossed the other market's. */
  private isExempt({ symbol }: Instrument, side: Side, price: Price): boolean {
    const { floor } = this.watch.markets.options
    const series = floor.series.get(symbol)
    if (!series || !isWithin(side, price, series.best(opposite(side)))) return false
    return exemptionIn(floor, series, side, price) !== undefined
  }

  /** Rule 611(b)(1) and (6): neither a market under self-help, nor a quote that XLE has routed for in full. */
  private protectedIn({ symbol }: Instrument, book: MarketQuotes): Quoted[] {
    const { selfHelp, stocks } = this.watch.markets.equities.venue
    const away = stocks.get(symbol)?.away
    return book.all().flatMap((quote) => {
      const isTaken = (side: Side): boolean => {
        const { routed = 0, size = 0 } = away?.get(quote.venue)?.[side] ?? {}
        return routed > 0 && routed >= size
      }
      return selfHelp.has(quote.venue)
        ? []
        : [{ ...quote, buy: isTaken('buy') ? 0 : quote.buy, sell: isTaken('sell') ? 0 : quote.sell }]
    })
  }
}

const EXCEPTING: readonly string[] = [
  'iso',
  'benchmark',
  'qualified-contingent',
  'cash',
  'next-day',
  'sellers-option',
  'non-regular-way',
]

function stock({ ticker }: { ticker: string }): Instrument {
  return { symbol: ticker, root: ticker }
}

function about({ root, symbol }: Instrument, venue: string): Pick<Alert, 'root' | 'symbol' | 'participant'> {
  return { root, symbol, participant: venue === OWN ? undefined : venue }
}
