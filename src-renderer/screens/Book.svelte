<script lang="ts">
  import { ask } from '../host/ask.svelte'
  import { COLUMNS } from '../records/columns'
  import RecordList from '../records/RecordList.svelte'
  import type { Row } from '../records/rows'
  import { route } from '../state/route.svelte'
  import type { Run } from '../state/store.svelte'
  import { words } from '../text/names'
  import Callout from '../ui/Callout.svelte'
  import Choice from '../ui/Choice.svelte'
  import Empty from '../ui/Empty.svelte'
  import Loaded from '../ui/Loaded.svelte'
  import Screen from '../ui/Screen.svelte'
  import SearchBox from '../ui/SearchBox.svelte'
  import SeriesPicker from '../ui/SeriesPicker.svelte'
  import BookPanel from './book/BookPanel.svelte'
  import Depth from './book/Depth.svelte'
  import { isExtract, whyNoBook } from './book/no-book'
  import OrderLife from './book/OrderLife.svelte'

  const EVENTS = [
    'elected',
    'converted',
    'manual',
    'held',
    'routed',
    'repriced',
    'refreshed',
    'rejected',
    'replaced',
    'cancelled',
    'filled',
    'expired',
  ]
  const columns = COLUMNS['order-events'].filter(({ key }) => !['participant', 'event', 'detail'].includes(key))
  const { run }: { run: Run } = $props()
  const busiest = ask('findSeries', () => ({ run: run.run, text: '' }))
  const symbol = $derived(route.text('symbol') ?? busiest.value?.[0]?.symbol)
  let now: number | undefined = $state()
  const noBook = $derived(whyNoBook(run))
  /** Other markets' quotes are shown in the book's panel, even with none of the Exchange's own. */
  const hasPanel = $derived(symbol !== undefined && (!noBook || run.counts.orders === 0) && !isExtract(run))
  const only = $derived(route.text('orders') === 'symbol' ? symbol : undefined)
  const order = $derived(route.text('order'))
  const where = $derived({ event: route.text('event') ?? ['accepted', 'carried'], message: 'order' })

  function linkTo({ order_id, symbol: own, nanos, origin }: Row): string {
    return route.with({ order: order_id, symbol: own, at: nanos, origin, step: undefined })
  }
</script>

<Screen title="Orders and book" question="What became of this order, and what did the book hold?">
  {#snippet tools()}
    {#if symbol}
      <Choice
        param="orders"
        label="List the orders in"
        all="Orders in all symbols"
        options={['symbol']}
        name={(): string => 'Orders in this symbol'}
      />
      <SeriesPicker run={run.run} {symbol} clears={{ step: undefined, origin: undefined, orders: 'symbol' }} />
    {/if}
  {/snippet}
  <Loaded answer={busiest}>
    {#if symbol || run.counts.orders > 0}
      {#if noBook}<Callout tone="accent"><span class="small">{noBook}</span></Callout>
      {:else if symbol}<Depth {run} {symbol} {now} />{/if}
      <div class="columns grow" class:alone={!hasPanel}>
        <div class="stack">
          <RecordList
            run={run.run}
            table="order-events"
            title="Orders"
            {columns}
            filter={{
              where,
              symbol: only,
              search: route.text('search'),
              from: route.number('from'),
              to: route.number('to'),
            }}
            link={linkTo}
            isOpen={(row): boolean => row.order_id === order}
          >
            {#snippet filters()}
              <SearchBox label="Search orders" />
              <Choice param="event" label="Orders that were" all="All accepted" options={EVENTS} name={words} />
            {/snippet}
          </RecordList>
          {#if order}<OrderLife run={run.run} {order} />{/if}
        </div>
        {#if symbol && hasPanel}<BookPanel {run} {symbol} {order} onshown={(nanos): unknown => (now = nanos)} />{/if}
      </div>
    {:else}
      <Empty title="This run has no book" text={noBook} />
    {/if}
  </Loaded>
</Screen>

<style>
  .columns {
    grid-template-columns: minmax(0, 6fr) minmax(0, 5fr);
  }

  .alone {
    grid-template-columns: minmax(0, 1fr);
  }
</style>
