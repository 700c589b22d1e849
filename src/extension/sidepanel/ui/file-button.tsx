import { FolderOpen } from "lucide-react";
import type { ReactNode } from "react";

interface FileButtonProps {
  label: string;
  accept: string;
  testId: string;
  onFile(file: File): void;
}

export function FileButton({ label, accept, testId, onFile }: FileButtonProps): ReactNode {
  return (
    <label className="button plain">
      <FolderOpen />
      {label}
      <input
        type="file"
        className="unseen"
        accept={accept}
        data-testid={testId}
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) onFile(file);
          // Otherwise choosing the same file again, once it is mended, fires no event.
          target.value = "";
        }}
      />
    </label>
  );
}
