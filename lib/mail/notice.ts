export const NOTICE_LEVELS = ['info', 'warning'] as const;

/** Something about the input, or about how it was checked, that does not change the verdict. */
export interface Notice {
  /** Stable: scripts and views decide by it. `docs/notices.md` lists them. */
  code: string;
  /** `warning`: a reader who saw only the verdict would be misled. */
  level: (typeof NOTICE_LEVELS)[number];
  message: string;
}

export const info = (code: string, message: string): Notice => ({ code, level: 'info', message });

export const warning = (code: string, message: string): Notice => ({ code, level: 'warning', message });

export const isWarning = ({ level }: Pick<Notice, 'level'>): boolean => level === 'warning';
