import paths, { basename, dirname, join, relative, sep } from "node:path";
import { isInside } from "../../inside.ts";
import { resolveLinks } from "./links.ts";
import { isSecretName } from "./secrets.ts";
import { absolutePath, isGitName, outside } from "./written.ts";

export interface Place {
  /** Absolute, with no links above its last part. */
  path: string;
  /** From the root, with forward slashes. Empty for the root itself. */
  name: string;
}

/** All are real paths. */
export interface Bounds {
  root: string;
  home: string;
  /** The gateway's token, config and copies, which no allowance opens. */
  hidden: string[];
  /** The gateway's own code. */
  readOnly: string[];
}

interface Access {
  secrets: boolean;
  /** Names a link itself, as a move or a removal does, and not what it leads to. */
  keepLink?: boolean;
}

/** A file in such a folder makes the browser start a program. */
const NATIVE_HOSTS = /^(NativeMessagingHosts|native-messaging-hosts)$/i;

/** Decides which paths a tool may touch. Every path from a model comes through here. */
export class Folder {
  readonly root: string;
  /** Only those that reach into the folder, since a search asks about each file. */
  readonly #hidden: string[];
  readonly #holdsHome: boolean;

  constructor(readonly bounds: Bounds) {
    const { root, hidden, home } = bounds;
    this.root = root;
    this.#hidden = hidden.filter((path) => isInside(root, path) || isInside(path, root));
    this.#holdsHome = isInside(root, home);
  }

  at(name: string): Place {
    return { path: join(this.root, name), name };
  }

  isHidden(name: string): boolean {
    return this.#hidden.some((path) => isInside(path, join(this.root, name)));
  }

  /** Programs keep their sign-ins in the home folder's hidden entries, under too many names to list. */
  isSetting(name: string): boolean {
    if (!this.#holdsHome) return false;
    const [first = ""] = relative(this.bounds.home, join(this.root, name)).split(sep);
    return first !== ".." && /^(\.|(AppData|Library)$)/i.test(first);
  }

  isSecret(name: string): boolean {
    return isSecretName(name) || this.isSetting(name);
  }

  async toRead(written: string, { secrets, keepLink }: Access): Promise<Place> {
    const given = absolutePath(this.root, written, paths);
    const path = keepLink
      ? join(await resolveLinks(dirname(given)), basename(given))
      : await resolveLinks(given);
    if (!isInside(this.root, path)) throw outside(this.root);
    const name = this.#nameOf(path);
    // A `.env` that is a link to a plainly named file is a secret all the same.
    if (isInside(this.root, given)) this.checkRead(this.#nameOf(given), secrets);
    this.checkRead(name, secrets);
    return { path, name };
  }

  async toChange(written: string, access: Access): Promise<Place> {
    const place = await this.toRead(written, access);
    if (place.name === "") throw new Error("It is the folder itself. Give a path inside it.");
    this.checkChange(place.name);
    // Windows has short names for what is not a link, too.
    if (access.keepLink && sep === "\\") await this.toChange(written, { secrets: access.secrets });
    return place;
  }

  checkRead(name: string, secrets: boolean): void {
    if (this.isHidden(name))
      throw new Error("It is among Chat Plus's own private files, which no tool may touch.");
    if (secrets || !this.isSecret(name)) return;
    throw new Error(
      `${name} may hold secrets. The user can allow those for this folder, on its page in the Chat Plus side panel.`,
    );
  }

  checkChange(name: string): void {
    const parts = name.split("/");
    if (parts.some(isGitName))
      throw new Error(`${name} belongs to .git, which is never written. Use a git command.`);
    const path = join(this.root, name);
    const { hidden, readOnly } = this.bounds;
    const isOurs = [...hidden, ...readOnly].some((own) => isInside(own, path) || isInside(path, own));
    if (isOurs || parts.some((part) => NATIVE_HOSTS.test(part))) {
      throw new Error(`${name} is, or holds, a part of Chat Plus itself, which no tool may change.`);
    }
  }

  #nameOf(path: string): string {
    return relative(this.root, path).split(sep).join("/");
  }
}
