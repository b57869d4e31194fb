<script lang="ts" module>
  /** A line of the input, and the part that it plays. */
  export type Cited = [origin: number | string | null | undefined, part: string]
</script>

<script lang="ts">
  import { ask } from '../host/ask.svelte'
  import Loaded from '../ui/Loaded.svelte'

  const MOST = 2000
  const { run, cited }: { run: number; cited: Cited[] } = $props()
  const origins = $derived([...new Set(cited.flatMap(([origin]) => (typeof origin === 'number' ? [origin] : [])))])
  const lines = ask('sourceLines', () => ({ run, origins: origins.slice(-MOST) }))
  const partOf = (origin: number): string => cited.find(([each]) => each === origin)?.[1] ?? ''
</script>

<Loaded answer={lines}>
  {#snippet children(found)}
    <ol class="stack tight" aria-label="Source lines">
      {#each found as { origin, file, line, text } (origin)}
        <li>
          <div class="row small">
            <span class="grow clipped">{partOf(origin)}</span>
            <span class="muted clipped file" title={file}>{file}</span>
            <span class="muted line">line {line}</span>
          </div>
          <pre>{text.replaceAll('\u0001', '|')}</pre>
        </li>
      {/each}
    </ol>
    {#if origins.length > MOST}<p class="muted small">
        These are the last {MOST}. An export has the line of every record.
      </p>{/if}
  {/snippet}
</Loaded>

<style>
  .file {
    max-width: 40%;
  }

  .line {
    white-space: nowrap;
  }

  pre {
    margin-top: 2px;
    padding: 4px 8px;
    border: 1px solid var(--faint-line);
    border-radius: 5px;
    background: var(--sunken);
    word-break: break-all;
  }
</style>
