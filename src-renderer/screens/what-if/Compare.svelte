<script lang="ts">
  import { ask } from '../../host/ask.svelte'
  import { route } from '../../state/route.svelte'
  import { store, type Run } from '../../state/store.svelte'
  import Empty from '../../ui/Empty.svelte'
  import Loaded from '../../ui/Loaded.svelte'
  import Panel from '../../ui/Panel.svelte'
  import Scroll from '../../ui/Scroll.svelte'
  import SettingFields from '../../ui/SettingFields.svelte'
  import Differences from './Differences.svelte'
  import ExportAnswer from './ExportAnswer.svelte'
  import { replay } from './replays.svelte'

  const { run }: { run: Run } = $props()
  const cast = ask('cast', () => ({ run: run.run }))
  const asked = $derived({
    rules: route.text('rules'),
    participant: route.text('participant'),
    class: route.text('class'),
    set: Object.fromEntries(
      (route.text('set')?.split(',') ?? []).map((pair) => [pair.split('=')[0], pair.split('=')[1] ?? '']),
    ) as Record<string, string>,
  })
  const isAsked = $derived(asked.rules !== undefined || route.text('set') !== undefined)
  const comparison = replay('Replaying the day', 'compare', () => (isAsked ? { run: run.run, ...asked } : undefined))
  const draft = $derived.by(() => {
    const copy = $state(structuredClone(asked))
    return copy
  })
  const usual = $derived([
    {
      title: run.rulebook < '2008-09-18' ? '2006 against 2008' : '2008 against the 2006 offset',
      rules: run.rulebook < '2008-09-18' ? '2008-09-18' : '2007-01-26',
    },
    { title: 'As operated in 2014', rules: 'phlx-2014-as-operated' },
    { title: 'Modern', rules: 'modern', set: 'reentry=assumed' },
  ])

  function submit(event: Event): void {
    event.preventDefault()
    const set = Object.entries(draft.set).flatMap(([key, value]) =>
      value?.trim() ? [`${key}=${value.trim().replace(',', '.')}`] : [],
    )
    route.change({
      rules: draft.rules ?? (set.length === 0 ? run.rulebook : undefined),
      participant: draft.participant,
      class: draft.class,
      set: set.join(','),
    })
  }
</script>

<div class="columns grow">
  <Panel title="Suppose">
    <Scroll label="Other rules and settings">
      <form class="stack padded" onsubmit={submit}>
        <label class="field">
          <span>Rules</span>
          <select bind:value={draft.rules}>
            <option value={undefined}>As stored: {run.rulebook}</option>
            {#each store.about?.rulebooks ?? [] as { name, title } (name)}<option value={name}>
                {name}: {title}
              </option>{/each}
          </select>
        </label>
        <div class="columns pair">
          <label class="field">
            <span>Period, seconds</span><input placeholder="as assigned" bind:value={draft.set.period} />
          </label>
          <label class="field">
            <span>Percentage</span><input placeholder="as assigned" bind:value={draft.set.percent} />
          </label>
        </div>
        <label class="field">
          <span>Those two are for</span>
          <select bind:value={draft.participant}>
            <option value={undefined}>Every maker</option>
            {#each new Set(cast.value?.lanes.map(({ participant }) => participant).sort()) as name (name)}<option>
                {name}
              </option>{/each}
          </select>
        </label>
        <label class="field">
          <span>In</span>
          <select bind:value={draft.class}>
            <option value={undefined}>Every class</option>
            {#each cast.value?.classes ?? [] as root (root)}<option>{root}</option>{/each}
          </select>
        </label>
        <button class="primary">Replay the day</button>
        <details><summary>All settings</summary><SettingFields values={draft.set} defaults={run.settings} /></details>
      </form>
    </Scroll>
  </Panel>
  <div class="stack">
    {#if isAsked}
      <Loaded answer={comparison}>
        {#snippet children(answer)}<Differences comparison={answer}>
            <ExportAnswer question={{ of: 'differences', run: run.run, ...asked }} />
          </Differences>{/snippet}
      </Loaded>
    {:else}
      <Empty title="Ask a question" text="The run is replayed from its journal. Nothing is written to the store.">
        {#each usual as { title, ...params } (title)}<a class="button" href={route.with(params)}>{title}</a>{/each}
      </Empty>
    {/if}
  </div>
</div>

<style>
  .columns:not(.pair) {
    grid-template-columns: 270px minmax(0, 1fr);
  }
</style>
