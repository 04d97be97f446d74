// The `lundberg` command, on the test operations.
import { runCommand } from '#bin/command';

await runCommand(process.argv.slice(2), { operationsModule: new URL('operations.js', import.meta.url).href });
