<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left'
  import ChevronRight from '@lucide/svelte/icons/chevron-right'
  import { ask } from '../../host/ask.svelte'
  import ReportButton from '../../records/ReportButton.svelte'
  import { commands } from '../../state/commands.svelte'
  import { route } from '../../state/route.svelte'
  import { store, type Run } from '../../state/store.svelte'
  import { whole } from '../../text/figures'
  import { roleName } from '../../text/names'
  import IconButton from '../../ui/IconButton.svelte'
  import Loaded from '../../ui/Loaded.svelte'
  import Screen from '../../ui/Screen.svelte'
  import Tabs from '../../ui/Tabs.svelte'
  import Account from './Account.svelte'

  const { run, number }: { run: Run; number: number } = $props()
  const evidence = ask('engagement', () => ({ run: run.run, engagement: number }))
  const who = $derived(evidence.value?.engagement)
  const examples = $derived(
    run.label === "Filing's example" ? store.runs.filter(({ label }) => label === run.label) : [],
  )

  function step(by: number): void {
    const engagement = number + by
    if (engagement >= 1 && engagement <= run.counts.engagements) route.go(route.link('engagements', { engagement }))
  }

  commands.offer(() => [
    { group: 'Engagement', title: 'Previous engagement', key: 'ArrowLeft', run: (): void => step(-1) },
    { group: 'Engagement', title: 'Next engagement', key: 'ArrowRight', run: (): void => step(1) },
  ])
</script>

<Screen
  title="Engagement {number}"
  question={who ? `${who.participant}, ${roleName(who.role)} in ${who.class}. Why did it engage?` : ''}
>
  {#snippet tools()}
    {#if examples.length > 0}
      <Tabs
        label="The filing's examples"
        tabs={examples.map((each) => ({
          title: /Example \w+/.exec(each.files[0]?.name ?? '')?.[0] ?? `Run ${each.run}`,
          href: route.link('engagements', { run: each.run, engagement: 1 }),
          isCurrent: each.run === run.run,
        }))}
      />
    {:else}
      <IconButton
        icon={ChevronLeft}
        label="Previous engagement"
        disabled={number <= 1}
        onclick={(): void => step(-1)}
      />
      <span class="muted number">{whole(number)} of {whole(run.counts.engagements)}</span>
      <IconButton
        icon={ChevronRight}
        label="Next engagement"
        disabled={number >= run.counts.engagements}
        onclick={(): void => step(1)}
      />
    {/if}
    <ReportButton kind="engagement" run={run.run} engagement={number} />
  {/snippet}
  <Loaded answer={evidence}>
    {#snippet children(found)}
      {#key found.engagement.engagement}<Account
          run={run.run}
          evidence={found}
          isReported={run.mode === 'reported'}
        />{/key}
    {/snippet}
  </Loaded>
</Screen>
