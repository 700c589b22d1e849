import { useState } from "react";

/** For what belongs to the panel and is no setting: an unsaved draft, a hint that was put away. */
export function useStored(key: string): [string | null, (value: string | null) => void] {
  const [value, setValue] = useState(() => localStorage.getItem(key));

  function store(next: string | null): void {
    setValue(next);
    localStorage.removeItem(key);
    try {
      if (next !== null) localStorage.setItem(key, next);
    } catch {
      // Past the storage quota, the value lasts only while it is on screen.
    }
  }

  return [value, store];
}
