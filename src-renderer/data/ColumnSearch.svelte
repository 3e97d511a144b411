<script lang="ts">
  let { query = $bindable() }: { query: string } = $props();
</script>

<input
  type="search"
  aria-label="Columns to show"
  placeholder="Search, or type a range: first..last"
  bind:value={query}
/>

<style>
  input {
    max-width: 300px;
  }
</style>
