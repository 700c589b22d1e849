import { CornerLeftUp, FileArchive, Folder, type LucideIcon } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { FolderListing } from "../../../core/local/protocol.ts";
import { companionCommands } from "../../messages/companion.ts";
import { ask } from "../state/background.ts";
import { useTranslate } from "../translate.ts";
import { TextField } from "../ui/field.tsx";

interface PathPickerProps {
  label: string;
  hint: string;
  path: string;
  onChange(path: string): void;
  withZips?: boolean;
}

/** The last folder that the text named, since a half-typed path names none. */
function useListing(path: string): FolderListing | undefined {
  const [listing, setListing] = useState<FolderListing>();
  useEffect(() => {
    let isCurrent = true;
    ask(companionCommands.listFolder, { path }).then(
      (found) => isCurrent && setListing(found),
      () => {},
    );
    return () => {
      isCurrent = false;
    };
  }, [path]);
  return listing;
}

/** A path on this computer, typed or reached by clicking through folders. */
export function PathPicker({ label, hint, path, onChange, withZips }: PathPickerProps): ReactNode {
  const t = useTranslate();
  const listing = useListing(path);
  const row = (Icon: LucideIcon, name: string, target: string): ReactNode => (
    <li key={target}>
      <button
        type="button"
        className="opener"
        onClick={() => onChange(target)}
        data-testid="path-entry"
        data-name={name}
      >
        <Icon />
        <span className="label clip">{name}</span>
      </button>
    </li>
  );
  return (
    <>
      <TextField
        label={label}
        hint={hint}
        value={path}
        onChange={onChange}
        placeholder={listing?.path}
        data-testid="path-text"
      />
      <ul key={listing?.path} className="card list nested paths" aria-label={listing?.path}>
        {listing?.parent && row(CornerLeftUp, t("panelLocalUp"), listing.parent)}
        {listing?.entries
          .filter(({ isZip }) => withZips || !isZip)
          .map((entry) => row(entry.isZip ? FileArchive : Folder, entry.name, entry.path))}
        {Boolean(listing?.omitted) && (
          <li className="hint">{t("panelLocalOmitted", listing?.omitted ?? 0)}</li>
        )}
      </ul>
    </>
  );
}
