import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { findById } from '../src-shared/catalogue.ts';
import { InputError } from '../src-shared/errors.ts';
import { PROJECT_EXTENSION, type RecentProject } from '../src-shared/project.ts';
import { fileNameOf, freeName } from '../src-shared/wording.ts';
import { ClusterRuns } from './cluster/runs.ts';
import { makePrivateFolder, removeFile, requireUsableName, tidyAway, tidyAwayLarge } from './files.ts';
import { defaultHome } from './home.ts';
import { defaultWorkerCount } from './jobs/pool.ts';
import { JobRunner } from './jobs/runner.ts';
import { examples } from './project/examples.ts';
import { createUnlessPresent } from './project/format.ts';
import { OpenProject } from './project/open-project.ts';
import { ProjectFile } from './project/project-file.ts';
import { Recents } from './project/recents.ts';
import { stageSpec } from './project/staging.ts';

/** One name for one file, in whatever letter case it is given, so that it is never open twice. */
function canonicalPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : resolve(path);
}

/** The application behind every window: the open projects and the workers that they share. */
export class Host {
  readonly jobs: JobRunner;
  readonly home: string;
  readonly clusters: ClusterRuns;
  readonly #untitledFolder: string;
  readonly #recents: Recents;
  readonly #open = new Map<string, OpenProject>();

  constructor({ home = defaultHome(), workers = defaultWorkerCount() } = {}) {
    this.home = home;
    this.jobs = new JobRunner(workers);
    this.clusters = new ClusterRuns(home, this.jobs);
    this.#untitledFolder = join(home, 'untitled');
    if (existsSync(this.#untitledFolder)) makePrivateFolder(this.#untitledFolder);
    this.#recents = new Recents(join(home, 'recent.json'));
  }

  readonly #isUntitled = (path: string): boolean => dirname(path) === canonicalPath(this.#untitledFolder);

  recentProjects(): RecentProject[] {
    return this.#recents.list(canonicalPath(this.#untitledFolder)).map(({ path, opened }) => ({
      path,
      opened,
      name: basename(path, PROJECT_EXTENSION),
      untitled: this.#isUntitled(path),
    }));
  }

  openProjects(): OpenProject[] {
    return [...this.#open.values()];
  }

  project(handle: string): OpenProject {
    const project = this.#open.get(handle);
    if (!project) {
      throw new InputError('That project is no longer open. Open it again from the list of recent projects.');
    }
    return project;
  }

  #openAt(path: string): OpenProject | undefined {
    return this.openProjects().find(({ file }) => file.path === canonicalPath(path));
  }

  #adopt(file: ProjectFile): OpenProject {
    const project = new OpenProject(file, this.jobs, this.#isUntitled);
    file.storage.guard(() => this.#freeUntitledPath(file.name), this.jobs);
    this.#open.set(project.handle, project);
    this.#recents.add(file.path);
    this.clusters.pickUp(project);
    this.jobs.warm();
    return project;
  }

  openProject(path: string): OpenProject {
    if (!existsSync(path)) this.#recents.remove(path);
    return this.#openAt(path) ?? this.#adopt(ProjectFile.open(canonicalPath(path)));
  }

  #freeUntitledPath(title: string): string {
    makePrivateFolder(this.#untitledFolder);
    const pathOf = (name: string): string =>
      join(canonicalPath(this.#untitledFolder), name + PROJECT_EXTENSION);
    // Made safe first, since a long name that is cut afterwards would lose its number.
    return pathOf(freeName(fileNameOf(title), (name) => existsSync(pathOf(name))));
  }

  /** It is a real file from the start, in the application's folder, so that there is never unsaved work. */
  newProject(title = 'Untitled'): OpenProject {
    // Another Subspace may take the name first.
    for (;;) {
      const path = this.#freeUntitledPath(title);
      if (createUnlessPresent(path)) return this.#adopt(ProjectFile.open(path));
    }
  }

  discardUntitled(path: string): void {
    if (!this.recentProjects().some((recent) => recent.untitled && recent.path === path)) {
      throw new InputError(`${path} is not one of the projects that Subspace keeps.`);
    }
    const open = this.#openAt(path);
    if (open?.watchers) {
      throw new InputError(`${open.file.name} is open in another window. Close it there first.`);
    }
    if (open) this.closeProject(open);
    removeFile(path);
    this.clusters.cancelAllOf(path);
  }

  async openExample(id: string): Promise<OpenProject> {
    const { title, notes, spec } = findById(examples(), id, 'example');
    const { staged, inProject } = await stageSpec(this.jobs, spec);
    const project = this.newProject(title);
    for (const { store, summary } of staged) project.file.addDataset(store, summary.id);
    project.run(project.file.addAnalysis(title, inProject, notes));
    project.disposable = true;
    return project;
  }

  /** An untitled project moves; any other is copied, and the work goes on in the copy. */
  async saveAs(project: OpenProject, path: string): Promise<void> {
    requireUsableName(path);
    const previous = project.file.path;
    const occupant = this.#openAt(path);
    if (occupant === project && !project.file.storage.inMemory) return;
    if (occupant && occupant !== project) {
      throw new InputError(`${path} is open in another window. Close it there, or choose another name.`);
    }
    if (project.busy) {
      throw new InputError('An analysis is running. Wait for it or cancel it, then save again.');
    }
    const target = existsSync(path)
      ? canonicalPath(path)
      : join(canonicalPath(dirname(path)), basename(path));
    // A copy is as private as the file that the user chose; an untitled one gets the usual permissions.
    const mode =
      existsSync(previous) && !this.#isUntitled(previous) ? statSync(previous).mode & 0o777 : undefined;
    const { access, file } = project;
    await project.changeSlowly(() =>
      access.exclusively(async () => {
        await access.read(access.isLarge, 'copyTo', target, mode);
        file.storage.continueAt(target);
        // Before the window is told of the new name, so that a crash right after it still finds the project listed.
        this.#recents.add(file.path);
        if (this.#isUntitled(previous) && previous !== file.path) await tidyAwayLarge(previous);
      }),
    );
  }

  /** An untitled project with nothing of the user's in it is not worth keeping. */
  closeProject(project: OpenProject): void {
    const { path } = project.file;
    const worthless = this.#isUntitled(path) && (project.disposable || project.file.isEmpty());
    project.close();
    this.#open.delete(project.handle);
    if (worthless) {
      tidyAway(path);
    }
  }

  close(): void {
    for (const project of this.#open.values()) this.closeProject(project);
    this.clusters.close();
    this.jobs.close();
  }
}
