<script lang="ts">
  import { route } from '../state/route.svelte'
  import type { Run } from '../state/store.svelte'
  import Screen from '../ui/Screen.svelte'
  import Tabs from '../ui/Tabs.svelte'
  import Compare from './what-if/Compare.svelte'
  import MitigationSweep from './what-if/MitigationSweep.svelte'
  import SettingsSweep from './what-if/SettingsSweep.svelte'

  const VIEWS = [
    { name: 'compare', title: 'Other rules', view: Compare },
    { name: 'settings', title: 'Period and percentage', view: SettingsSweep },
    { name: 'mitigation', title: 'Mitigation', view: MitigationSweep },
  ] as const

  const { run }: { run: Run } = $props()
  const shown = $derived(VIEWS.find(({ name }) => name === route.text('view')) ?? VIEWS[0])
</script>

<Screen title="What if" question="Participants' reactions are not simulated: the same messages meet other rules.">
  {#snippet tools()}
    <Tabs
      label="Question"
      tabs={VIEWS.map(({ name, title }) => ({
        title,
        href: route.link('what-if', { view: name, participant: route.text('participant') }),
        isCurrent: name === shown.name,
      }))}
    />
  {/snippet}
  <shown.view {run} />
</Screen>
