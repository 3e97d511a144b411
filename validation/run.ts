// Runs each Monte Carlo study whose name contains one of the arguments, or all. Every draw is seeded.
import { readdirSync } from 'node:fs';

const words = process.argv.slice(2);
for (const name of readdirSync(new URL('studies', import.meta.url))) {
  if (words.length === 0 || words.some((word) => name.includes(word))) await import(`./studies/${name}`);
}
