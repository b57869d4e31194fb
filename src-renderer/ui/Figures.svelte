<script lang="ts" module>
  import type { Tone } from './tone'

  export interface Headline {
    label: string
    value: string
    note?: string
    /** Where its evidence is. */
    href?: string
    tone?: Tone
  }
</script>

<script lang="ts">
  import Glossed from './Glossed.svelte'
  const { figures }: { figures: Headline[] } = $props()
</script>

<div class="frame">
  <ul aria-label="Figures">
    {#each figures as { label, value, note, href, tone } (label)}
      <li>
        <svelte:element this={href ? 'a' : 'div'} {href} class="figure">
          <span class="muted small clipped"><Glossed text={label} /></span>
          <strong class="number clipped {tone ? `tone-${tone}` : ''}">{value}</strong>
          <span class="muted note clipped" title={note}><Glossed text={note} /></span>
        </svelte:element>
      </li>
    {/each}
  </ul>
</div>

<style>
  .frame {
    flex: none;
    container-type: inline-size;
  }

  ul {
    display: flex;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--panel);
  }

  li {
    flex: 1 1 auto;
    min-width: 108px;
  }

  li + li {
    border-left: 1px solid var(--line);
  }

  .figure {
    display: flex;
    flex-direction: column;
    height: 72px;
    padding: 7px 12px;
    text-decoration: none;
  }

  a.figure:hover {
    background: var(--sunken);
  }

  strong {
    color: var(--tone, var(--ink));
    font-size: 19px;
    line-height: 1.3;
  }

  .note {
    font-size: 11.5px;
  }

  @container (max-width: 700px) {
    ul {
      flex-wrap: wrap;
    }

    li {
      flex-basis: 30%;
    }

    li:nth-child(4) {
      border-left: 0;
    }

    li:nth-child(n + 4) {
      border-top: 1px solid var(--line);
    }
  }
</style>
