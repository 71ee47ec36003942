import { dirname } from "node:path";
import type { ts } from "ts-morph";
import { UnsavedDisk } from "../files/unsaved-disk.js";
import type { Note } from "../report/note.js";
import type { MorphDocument } from "./morph/document.js";
import { FileHolder, type OpenFile } from "./morph/file-holder.js";
import { slowEditWatch } from "./morph/slow-edits.js";
import type { ProjectRules } from "./morph/watched-project.js";
import type { ProjectConfig } from "./project/config.js";
import { ProjectLayout } from "./project/layout.js";
import { Resolver } from "./project/resolver.js";

const FAST_WAY =
  "Use edit.replace(node, text), or find(pattern) and edit.rewrite: all their changes are made in one pass.";

/**
 * The ts-morph projects of one step. Each file's transform sees all other files as they were before the step,
 * so that the order of files makes no difference. Only one package's projects are held at a time.
 */
export class Workspace {
  readonly #layout = new ProjectLayout();
  readonly #watchEdits: (document: MorphDocument) => void;
  readonly #projects = new Map<ProjectConfig, FileHolder>();
  /** The declaration files that the last package parsed and those that this one has: most are the same. */
  #declarations: [Map<string, ts.SourceFile>, Map<string, ts.SourceFile>] = [new Map(), new Map()];

  /** `disk` holds what earlier steps left. `notice` is for what the user should hear while the run goes on. */
  constructor(
    private readonly disk: UnsavedDisk = new UnsavedDisk(),
    notice?: (note: Note) => void,
  ) {
    this.#watchEdits = slowEditWatch(notice, FAST_WAY);
  }

  open(path: string, text: string, types: boolean): OpenFile {
    const holder = types ? this.#holderOf(this.#layout.configOf(path)) : new FileHolder(this.#watchEdits);
    return holder.open(path, text);
  }

  #holderOf(config: ProjectConfig): FileHolder {
    if (config.fault) throw config.fault;
    const known = this.#projects.get(config);
    if (known) return known;
    // The configs of one folder, such as an app's and its tests', take turns from file to file.
    if ([...this.#projects.keys()].some(({ path }) => dirname(path ?? "") !== dirname(config.path ?? ""))) {
      this.#projects.clear();
      this.#declarations = [this.#declarations[1], new Map()];
    }
    const [earlier, current] = this.#declarations;
    const key = (path: string): string => `${config.options.target} ${path}`;
    const shared: ProjectRules["shared"] = {
      get: (path) => current.get(key(path)) ?? earlier.get(key(path)),
      set: (path, file) => current.set(key(path), file),
    };
    const holder = new FileHolder(this.#watchEdits, {
      config,
      disk: this.disk,
      resolver: new Resolver(this.#layout, this.disk),
      shared,
    });
    this.#projects.set(config, holder);
    return holder;
  }
}
