<script lang="ts">
  interface Props {
    label: string;
    names: readonly string[];
    value: string;
    onchange: (name: string) => void;
  }
  const { label, names, value, onchange }: Props = $props();
</script>

<select aria-label={label} {value} onchange={({ currentTarget }) => onchange(currentTarget.value)}>
  {#each names as name, index (index)}<option value={name}>{name}</option>{/each}
</select>

<style>
  select {
    width: auto;
    max-width: 180px;
    min-height: 24px;
    padding-block: 1px;
    font-size: 12px;
  }
</style>
