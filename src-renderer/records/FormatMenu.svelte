<script lang="ts" generics="Format extends string">
  import Download from '@lucide/svelte/icons/download'
  import type { Snippet } from 'svelte'
  import Popover from '../ui/Popover.svelte'

  interface Props {
    formats: readonly Format[]
    choose: (format: Format) => unknown
    /** What the button shows, if not Export. */
    face?: Snippet
    /** Choices that go under the formats. */
    children?: Snippet
  }

  const { formats, choose, face, children }: Props = $props()
</script>

{#snippet exporting()}<Download size={14} />Export{/snippet}

<Popover face={face ?? exporting}>
  {#each formats as format (format)}
    <button class="quiet entry" onclick={(): unknown => choose(format)}>{format.toUpperCase()}</button>
  {/each}
  {@render children?.()}
</Popover>
