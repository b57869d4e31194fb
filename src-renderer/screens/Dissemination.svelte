<script lang="ts">
  import Timeline from '../charts/Timeline.svelte'
  import { ask } from '../host/ask.svelte'
  import RecordList from '../records/RecordList.svelte'
  import { route } from '../state/route.svelte'
  import type { Run } from '../state/store.svelte'
  import { filterOfView, spanOf } from '../state/view.svelte'
  import { percent, whole } from '../text/figures'
  import { seriesName, words } from '../text/names'
  import Choice from '../ui/Choice.svelte'
  import Empty from '../ui/Empty.svelte'
  import Figures, { type Headline } from '../ui/Figures.svelte'
  import Loaded from '../ui/Loaded.svelte'
  import Screen from '../ui/Screen.svelte'
  import SeriesPicker from '../ui/SeriesPicker.svelte'
  import { whyNoBook } from './book/no-book'
  import { priceBand, sizeBand, trafficBand } from './dissemination/bands'

  const { run }: { run: Run } = $props()
  const noBook = $derived(whyNoBook(run))
  const root = $derived(route.text('class'))
  const side = $derived(route.text('side') ?? 'bid')
  const span = $derived(spanOf(run))
  const cast = ask('cast', () => ({ run: run.run }))
  const busiest = ask('findSeries', () => ({ run: run.run, text: '', class: root }))
  const symbol = $derived(route.text('symbol') ?? busiest.value?.[0]?.symbol)
  const totals = ask('reasonTotals', () => ({ run: run.run, class: root }))
  const history = ask('quoteHistory', () => (symbol ? { run: run.run, ...span, symbol, buckets: 200 } : undefined))
  const traffic = ask('traffic', () => ({ run: run.run, ...span, class: root, buckets: 200 }))
  const bands = $derived([
    priceBand(history.value ?? [], span),
    sizeBand(history.value ?? [], span, side),
    trafficBand(traffic.value ?? { width: 0, bars: [] }),
  ])

  const figures: Headline[] = $derived.by(() => {
    const { price = 0, sizeDown = 0, sizeUp = 0, smallIncrease = 0 } = totals.value ?? {}
    const all = price + sizeDown + sizeUp + smallIncrease
    const list = (reason?: string): string => route.link('records', { table: 'decisions', class: root, reason })
    return [
      { label: 'Decisions', value: whole(all), note: `in ${root ?? 'all classes'}, all day`, href: list() },
      { label: 'Sent: price', value: whole(price), note: 'a price changed', href: list('price') },
      { label: 'Sent: size down', value: whole(sizeDown), note: 'a size fell', href: list('size-down') },
      { label: 'Sent: size up', value: whole(sizeUp), note: 'a size rose enough', href: list('size-up') },
      {
        label: 'Suppressed',
        value: whole(smallIncrease),
        note: 'a size rose too little',
        href: list('small-increase'),
      },
      {
        label: 'Traffic saved',
        value: percent((100 * smallIncrease) / (all || 1), 1),
        tone: 'good',
        note: 'Rule 1082(a)(ii)(C)',
      },
    ]
  })
</script>

<Screen title="Dissemination" question="What was sent, what was held back, and why?">
  {#snippet tools()}
    <Choice
      param="class"
      label="Class"
      all="All classes"
      options={cast.value?.classes ?? []}
      clears={{ symbol: undefined }}
    />
    {#if symbol && !noBook}<SeriesPicker run={run.run} {symbol} {root} />{/if}
  {/snippet}
  <Loaded answer={busiest}>
    {#if symbol && !noBook}
      <Figures {figures} />
      <Timeline
        title={seriesName(symbol)}
        {run}
        {bands}
        share={1.6}
        error={history.error ?? traffic.error}
        legend={[
          { name: 'Offer', token: 'offer', shape: 'line' },
          { name: 'Bid', token: 'bid', shape: 'line' },
          { name: 'True size', token: 'ink', shape: 'line' },
          { name: 'Sent', token: 'activity', shape: 'block' },
          { name: 'Suppressed', token: 'warn-mark', shape: 'diamond' },
        ]}
      >
        {#snippet more()}
          <Choice
            param="side"
            label="Side"
            options={['bid', 'offer']}
            value={side}
            name={(each): string => `${each} size`}
          />
        {/snippet}
      </Timeline>
      <RecordList
        run={run.run}
        table="decisions"
        filter={{
          ...filterOfView(),
          participant: undefined,
          symbol,
          where: { reason: route.text('reason') } as Record<string, string>,
        }}
      >
        {#snippet filters()}
          <Choice
            param="reason"
            label="Reason"
            all="Any reason"
            options={['price', 'size-down', 'size-up', 'small-increase']}
            name={words}
          />
        {/snippet}
      </RecordList>
    {:else}
      <Empty title="No decision to show" text={noBook ?? 'Nothing was quoted in this class.'} />
    {/if}
  </Loaded>
</Screen>
