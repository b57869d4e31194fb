import type { Input, Output } from '../../src-main/api/protocol'
import { ask, type Answer } from '../host/ask.svelte'
import { messageOf, query } from '../host/client'
import { tell } from '../state/notices.svelte'
import type { Row } from './rows'

const [PAGE, LARGEST_PAGE] = [200, 1000]
const MOST_COUNTED = 10_000

type Listing = Omit<Input<'page'>, 'limit' | 'after'>

/** A list that is read a page at a time, by key, as it is scrolled. */
export class Pages {
  readonly first: Answer<Output<'page'>>
  private later: { after?: Output<'page'>; pages: Output<'page'>[] } = $state.raw({ pages: [] })
  private reading?: Promise<void>

  constructor(private readonly listing: () => Listing) {
    this.first = ask('page', () => ({ ...listing(), limit: PAGE }))
  }

  private readonly pages: Output<'page'>[] = $derived.by(() => {
    const { value } = this.first
    return value ? [value, ...(this.later.after === value ? this.later.pages : [])] : []
  })

  readonly rows: Row[] = $derived(this.pages.flatMap(({ rows }) => rows))

  get count(): string {
    const total = this.first.value?.total
    if (total === undefined) return ''
    return total > MOST_COUNTED ? 'over 10,000' : total.toLocaleString('en-US')
  }

  readOn(limit: number = PAGE): Promise<void> {
    return (this.reading ??= this.read(limit).finally(() => (this.reading = undefined)))
  }

  async readAll(): Promise<void> {
    await this.reading
    for (let had = 0; had < this.rows.length && this.rows.length < MOST_COUNTED;) {
      had = this.rows.length
      await this.readOn(Math.min(LARGEST_PAGE, MOST_COUNTED - had))
    }
  }

  private async read(limit: number): Promise<void> {
    const [first, ...pages] = this.pages
    const after = this.pages.at(-1)?.next
    if (!after || this.first.isStale) return
    try {
      this.later = { after: first, pages: [...pages, await query('page', { ...this.listing(), after, limit })] }
    } catch (error) {
      tell(messageOf(error), 'bad')
    }
  }
}
