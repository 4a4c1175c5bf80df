'use client';
import { FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  onFiles(files: File[]): void;
  multiple?: boolean;
  /** Picks a folder, and gives every file in it. */
  folder?: boolean;
  className?: string;
  children: ReactNode;
}

export function FileButton({ onFiles, multiple, folder, className = 'button', children }: Props) {
  return (
    <label
      className={`${className} has-focus-visible:outline-accent relative cursor-pointer has-focus-visible:outline-2`}
    >
      <FolderOpen size={15} aria-hidden />
      {children}
      <input
        type="file"
        multiple={multiple}
        {...(folder && { webkitdirectory: '' })}
        className="sr-only"
        onChange={({ target }) => {
          if (target.files?.length) onFiles([...target.files]);
          // So that choosing the same file again, after it was saved anew, counts.
          target.value = '';
        }}
      />
    </label>
  );
}
