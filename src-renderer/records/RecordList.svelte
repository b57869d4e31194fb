<script lang="ts">
  import { untrack, type Snippet } from 'svelte'
  import { route } from '../state/route.svelte'
  import Empty from '../ui/Empty.svelte'
  import Loaded from '../ui/Loaded.svelte'
  import Panel from '../ui/Panel.svelte'
  import { COLUMNS, type Column } from './columns'
  import ExportButton from './ExportButton.svelte'
  import Grid from './Grid.svelte'
  import { Pages } from './pages.svelte'
  import { evidenceLink, openRecord, TABLE_TITLES, type Filter, type Row, type Sort, type Table } from './rows'

  interface Props {
    run: number
    table: Table
    filter: Filter
    title?: string
    /** Says why there may be none. */
    none?: string
    share?: number
    columns?: Column[]
    /** Where a row leads, if not to its evidence. */
    link?: (row: Row) => string
    isOpen?: (row: Row) => boolean
    /** The order until the user chooses one. */
    order?: Sort
    /** Given, rows can be marked for an action on them all. */
    marked?: Set<Row>
    heading?: Snippet
    filters?: Snippet
  }

  const {
    run,
    table,
    filter,
    title,
    none,
    share = 1,
    columns,
    link,
    isOpen,
    order,
    marked,
    heading,
    filters,
  }: Props = $props()
  const name = $derived(title ?? TABLE_TITLES[table])
  const shown = $derived(columns ?? COLUMNS[table])
  const sort: Sort = $derived.by(() => {
    const [, minus, column] = /^(-?)(.+)$/.exec(route.text('sort') ?? '') ?? []
    return column && shown.some(({ key }) => key === column) ? { column, descending: minus === '-' } : order
  })
  const listing = $derived({ run, table, filter, sort })
  const pages = new Pages(() => listing)

  // A new reading has new rows. Those that are still listed keep their marks.
  $effect(() => {
    const { rows } = pages
    untrack(() => {
      const seqs = new Set([...(marked ?? [])].map(({ seq }) => seq))
      marked?.clear()
      for (const row of rows) if (seqs.has(row.seq)) marked?.add(row)
    })
  })

  function open(row: Row): void {
    route.go(
      link?.(row) ??
        (table === 'engagements'
          ? route.link('engagements', { engagement: row.engagement })
          : evidenceLink(table, row)),
    )
  }
</script>

<Panel title={name} note={pages.count} {share} {heading}>
  {#snippet tools()}
    {@render filters?.()}
    <ExportButton {listing} />
  {/snippet}
  <Loaded answer={pages.first}>
    {#if pages.rows.length === 0}
      <Empty
        title="No {name.toLowerCase()} here"
        text={none ?? 'Nothing in this run matches the filters and the span of time.'}
      />
    {:else}
      <Grid
        label={name}
        columns={shown}
        rows={pages.rows}
        identity={JSON.stringify(listing)}
        {sort}
        {marked}
        isOpen={isOpen ?? ((row): boolean => openRecord()?.seq === row.seq)}
        onsort={table === 'decisions'
          ? undefined
          : (next): void => route.adjust({ sort: `${next?.descending ? '-' : ''}${next?.column}` })}
        onopen={open}
        onend={(): Promise<void> => pages.readOn()}
        onall={(): Promise<void> => pages.readAll()}
      />
    {/if}
  </Loaded>
</Panel>
