<script lang="ts">
  import { hasRiskMonitor, lanesIn } from '../charts/lanes'
  import MakerLanes from '../charts/MakerLanes.svelte'
  import { ask } from '../host/ask.svelte'
  import RecordList from '../records/RecordList.svelte'
  import ReportButton from '../records/ReportButton.svelte'
  import { route } from '../state/route.svelte'
  import type { Run } from '../state/store.svelte'
  import { filterOfView, scope } from '../state/view.svelte'
  import { counted, percent, whole } from '../text/figures'
  import Callout from '../ui/Callout.svelte'
  import Figures, { type Headline } from '../ui/Figures.svelte'
  import ScopeChoices from '../ui/ScopeChoices.svelte'
  import Screen from '../ui/Screen.svelte'
  import Depth from './book/Depth.svelte'
  import { whyNoBook } from './book/no-book'
  import MostSerious from './engagement/MostSerious.svelte'

  const { run }: { run: Run } = $props()
  const cast = ask('cast', () => ({ run: run.run }))
  const busiest = ask('findSeries', () => ({ run: run.run, text: '', class: route.text('class') }))
  const tallies = ask('alertTallies', () => ({ run: run.run }))
  const lanes = $derived(lanesIn(cast.value?.lanes.filter(hasRiskMonitor) ?? [], scope()))

  const noBook = $derived(whyNoBook(run))
  const isFiltered = $derived(Object.values(filterOfView()).some((each) => each !== undefined))

  const figures: Headline[] = $derived.by(() => {
    const {
      engagements,
      lateContracts,
      generatedQuotes,
      fills,
      contracts,
      shares,
      sent,
      suppressed,
      orders,
      rejections,
      alerts,
    } = run.counts
    const open = (tallies.value ?? []).reduce((sum, { status, count }) => sum + (status === 'open' ? count : 0), 0)
    const unchecked = run.notes.filter(({ kind }) => kind === 'not-checked').length
    return [
      {
        label: 'Engagements',
        value: whole(engagements),
        note: counted(lateContracts, 'late contract'),
        href: route.link('engagements'),
      },
      {
        label: 'Open alerts',
        value: tallies.value ? whole(open) : '',
        tone: open > 0 ? 'bad' : undefined,
        note: `of ${whole(alerts)}; ${unchecked > 0 ? 'some checks not run' : 'every check ran'}`,
        href: route.link('alerts'),
      },
      {
        label: 'Generated quotes',
        value: whole(generatedQuotes),
        note: "in specialists' names",
        href: route.link('specialist'),
      },
      {
        label: 'Fills',
        value: whole(fills),
        note: [contracts || !shares ? counted(contracts, 'contract') : '', shares ? counted(shares, 'share') : '']
          .filter(Boolean)
          .join(', '),
        href: route.link('records', { table: 'fills' }),
      },
      { label: 'Orders', value: whole(orders), note: counted(rejections, 'rejection'), href: route.link('book') },
      {
        label: 'Quotes sent',
        value: whole(sent),
        note: `${percent((100 * suppressed) / (sent + suppressed || 1), 1)} suppressed`,
        href: route.link('dissemination'),
      },
    ]
  })
</script>

<Screen
  title="Overview"
  question={isFiltered
    ? "The figures are the whole run's. The chart and the list follow the filters."
    : 'What happened today, and what needs me?'}
>
  {#snippet tools()}<ScopeChoices cast={cast.value} /><ReportButton
      kind="daily-audit"
      run={run.run}
      label="Daily audit"
    />{/snippet}
  {#each run.notes.filter(({ kind }) => kind === 'approximation') as { text } (text)}
    <Callout tone="warn"><span class="small">{text}</span></Callout>
  {/each}
  <Figures {figures} />
  {#if cast.value && !cast.value.lanes.some(hasRiskMonitor)}
    {#if noBook}<Callout tone="accent"><span class="small">{noBook}</span></Callout>
    {:else if busiest.value?.[0]}<Depth {run} symbol={busiest.value[0].symbol} share={1.1} />{/if}
    <RecordList
      run={run.run}
      table={run.counts.alerts > 0
        ? 'alerts'
        : run.counts.fills > 0
          ? 'fills'
          : run.counts.orders > 0
            ? 'order-events'
            : 'market-events'}
      filter={filterOfView()}
    />
  {:else}
    <MakerLanes title="Makers" {run} {lanes} share={lanes.length > 4 ? 1.25 : 0.8} />
    <RecordList
      run={run.run}
      table="engagements"
      filter={filterOfView()}
      none="The Risk Monitor did not engage for these makers in this span of time."
    >
      {#snippet filters()}<MostSerious run={run.run} />{/snippet}
    </RecordList>
  {/if}
</Screen>
