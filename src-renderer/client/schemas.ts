import * as z from 'zod';

// zod otherwise probes for `eval`, which the content security policy forbids. This must run before any schema is built.
z.config({ jitless: true });
