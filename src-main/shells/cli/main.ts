import { Command, InvalidArgumentError, Option } from 'commander';
import { PAPERS } from '../../../src-shared/report.ts';
import { explain } from '../../failures.ts';
import { VERSION } from '../../installation.ts';
import type { ClusterFlags } from './cluster-flags.ts';
import type { CollectFlags } from './collect.ts';
import type { FitFlags } from './fit.ts';
import type { PredictFlags } from './predict.ts';
import type { ReportFlags } from './report.ts';
import type { VerifyFlags } from './verify.ts';

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^-?\d+$/.test(text) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const FIT_EXAMPLES = `
Examples:
  subspace fit analysis.json --report analysis.pdf
  subspace fit --method response-envelope --data wheat.csv --x group --y L1..L6 --set u=2

Columns are names separated by commas; a..b is every column from a to b.
"subspace methods ID" lists a method's roles and options.`;

function workersOption(): Option {
  return new Option('--workers <n>', 'worker processes (default: one per core, at most 8)').argParser(
    wholeNumber(1, 256),
  );
}

function withReadingFlags(command: Command): Command {
  return command
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--object <name>', 'the object in an R, MATLAB, HDF5 or .npz file')
    .option(
      '--read <setting=value>',
      'how to read the data file, such as decimal=, or transpose=true; repeatable',
      collect,
    );
}

function withRowAndRecipeFlags(command: Command): Command {
  const rowNumber = wholeNumber(1, 2 ** 31);
  return command
    .option('--label <column>', 'the column that names the rows')
    .option('--exclude <label>', 'leave out the rows with this label; repeatable', collect)
    .option(
      '--exclude-row <n>',
      'leave out this row of the file, from 1; repeatable',
      (text, earlier: number[] = []) => [...earlier, rowNumber(text)],
    )
    .option('--test-set <share|column=value>', 'hold out a test set, such as 0.25 or set=test')
    .option('--groups <column>', 'the column whose equal values mark rows that are not independent')
    .option('--term <a*b>', 'a product of predictors, or ROLE=a*b for another role; repeatable', collect)
    .option('--step <step>', 'a recipe step, such as "impute by=knn k=3"; repeatable, in order', collect);
}

function arraySizeOption(description: string): Option {
  return new Option('--cluster-jobs <n>', description).argParser(wholeNumber(1, 1_000_000));
}

function withClusterSettings(command: Command): Command {
  return command
    .option('--cluster-dir <folder>', 'a folder that the nodes share (default: the home folder there)')
    .option('--cluster-node <path>', 'the Node to use there (default: the one that your shell finds)')
    .option('--sbatch <option>', 'an option for sbatch, such as --partition=short; repeatable', collect);
}

function withRunFlags(command: Command): Command {
  withRowAndRecipeFlags(command)
    .option('--set <option=value>', 'an option; repeatable', collect)
    .option('--seed <n>', 'fixes every random choice (default: 1)', wholeNumber(-(2 ** 53 - 1), 2 ** 53 - 1))
    .option('--json', 'print the result as JSON instead of tables')
    .option('--project <file>', 'add the data and the analysis to this project, creating it if need be')
    .option('--name <name>', "the analysis' name in the project and the report")
    .option('--report <file.pdf>', 'write a PDF report')
    .option('--csv <folder>', 'write every table, and the numbers behind every plot')
    .addOption(workersOption())
    .optionsGroup('On a Slurm cluster:')
    .option('--cluster <where>', 'slurm on a login node, ssh://HOST, or the name of a saved cluster');
  return withClusterSettings(command)
    .addOption(arraySizeOption('send every batch of tasks, as an array of this many jobs'))
    .option('--detach', 'return at once; "subspace collect" fetches the result');
}

// Each command is loaded when it runs, so that a small fit does not wait for the server or the PDF writer.
const program = new Command('subspace')
  .description(
    'Envelope models, partial least squares and dimension reduction. Without a command, opens the application.',
  )
  .version(VERSION);

const fit = program
  .command('fit')
  .description('fit one analysis, from a spec file or from flags')
  .argument('[spec]', 'a JSON file that names the method, its inputs and its options')
  .option('--method <id>', 'the method, in place of a spec file')
  .option('--data <file>', 'the data file, in place of a spec file')
  .option('--x <columns>', 'the predictors')
  .option('--y <columns>', 'the responses')
  .option('--covariates <columns>', 'the covariates')
  .option('--role <role=columns>', 'any other role of the method; repeatable', collect)
  .option('--role-data <role=file>', 'another file for one role; repeatable', collect)
  .option('--key <column>', 'match the files’ rows by this column, or by role=column; repeatable', collect)
  .option('--predict <file>', 'new rows to predict')
  .option('--all-new-rows', "predict also the new rows that the fit's filters would leave out")
  .option('--resume <name>', "train that analysis of the project further, on this fit's rows")
  .addHelpText('after', FIT_EXAMPLES)
  .action(async (spec: string | undefined, flags: FitFlags) => (await import('./fit.ts')).fit(spec, flags));

withRunFlags(withReadingFlags(fit));

withRunFlags(program.command('compare'))
  .description('cross-validate several methods on the same folds')
  .argument('<spec>', 'a spec with "methods", a list of { "method", "options" }, in place of "method"')
  .action(async (spec: string, flags: FitFlags) => (await import('./fit.ts')).compare(spec, flags));

program
  .command('collect')
  .description('report on the jobs that were sent to a cluster, and finish those that are done')
  .argument('[job]', "a job's id, or a .subspace file for the jobs that go into it (default: all jobs)")
  .option('--wait', 'wait until the job has ended')
  .option('--json', 'print the result as JSON instead of tables')
  .option('--cancel', 'cancel the job, and remove its folder from the cluster')
  .option('--retry', 'submit a job that has stopped again; it goes on from the finished parts')
  .option('--sbatch <option>', 'with --retry, the options in place of the former ones; repeatable', collect)
  .addOption(arraySizeOption('with --retry, another size for the arrays'))
  .action(async (job: string | undefined, flags: CollectFlags) =>
    (await import('./collect.ts')).collect(job, flags),
  );

const checkCluster = program
  .command('cluster')
  .description('try a Slurm cluster before sending work to it')
  .command('check')
  .description('connect, run a trial job that has no data, and say what is missing')
  .option('--cluster <where>', 'slurm on a login node, ssh://HOST, or the name of a saved cluster', 'slurm')
  .action(async (flags: ClusterFlags) => (await import('./cluster.ts')).check(flags));
withClusterSettings(checkCluster);

const predict = program
  .command('predict')
  .description("apply an analysis' stored fit to new rows")
  .argument('<project>', 'a .subspace file')
  .requiredOption('--analysis <name>', 'the analysis')
  .requiredOption('--data <file>', 'the new rows; columns are matched by name')
  .requiredOption('--out <file.csv>', 'the predictions to write')
  .option('--role <role=file>', 'another file for one role, or for the truth as y; repeatable', collect)
  .option('--key <column>', 'match the files’ rows by this column, or by role=column; repeatable', collect)
  .option('--filter', "predict only the rows that pass the fit's filters")
  .action(async (project: string, flags: PredictFlags) =>
    (await import('./predict.ts')).predict(project, flags),
  );
withReadingFlags(predict);

program
  .command('verify')
  .description('fit every analysis of a project again, and say which results agree')
  .argument('<project>', 'a .subspace file')
  .option('--analysis <name>', 'only this analysis; repeatable', collect)
  .option('--json', 'print JSON')
  .addOption(workersOption())
  .action(async (project: string, flags: VerifyFlags) =>
    (await import('./verify.ts')).verify(project, flags),
  );

program
  .command('methods')
  .description("list the methods, or one method's roles and options")
  .argument('[id]', 'a method')
  .option('--json', 'print JSON')
  .action(async (id: string | undefined, flags: { json?: boolean }) =>
    (await import('./methods.ts')).methods(id, flags),
  );

program
  .command('report')
  .description("write a project's analyses as one PDF, one HTML page, or a zip of CSV files")
  .argument('<project>', 'a .subspace file')
  .requiredOption('--out <file>', 'the .pdf, .html or .zip to write')
  .option('--analysis <name>', 'only this analysis; repeatable', collect)
  .option('--view <name>', 'only this table or plot, by its id or title; repeatable', collect)
  .option('--omit-view <name>', 'leave this table or plot out; repeatable', collect)
  .option('--title <title>', "the title (default: the project's name)")
  .addOption(new Option('--paper <size>', 'the paper of a PDF').choices(PAPERS).default('A4'))
  .action(async (project: string, flags: ReportFlags) =>
    (await import('./report.ts')).report(project, flags),
  );

program
  .command('serve')
  .description('run the application in a web browser, on this machine only')
  .argument('[project]', 'a .subspace file to open')
  .option('--port <n>', 'the port (default: a free one)', wholeNumber(0, 65535))
  .option('--no-open', 'print the address without opening a browser')
  .action(async (project: string | undefined, flags: { port?: number; open: boolean }) =>
    (await import('./serve.ts')).serve(project, flags),
  );

program
  .command('open')
  .description('open the desktop application, or the browser where that cannot run')
  .argument('[project]', 'a .subspace file to open')
  .action(async (project: string | undefined) => (await import('./open.ts')).open(project));

// The launcher holds the other end of this channel, so the command ends with it.
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
process.channel?.unref();
// A reader such as `head` may stop listening; that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const given = process.argv.slice(2);
const opensApplication = given.length === 0 || given[0].endsWith('.subspace');
program
  .parseAsync(opensApplication ? ['open', ...given] : given, { from: 'user' })
  .catch((error: unknown) => {
    console.error(`subspace: ${explain(error)}`);
    process.exitCode = 1;
  });
