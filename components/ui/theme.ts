export const THEME_KEY = 'dkim2-theme';

/** Runs before the first paint, so that a chosen theme does not flash. */
export const APPLY_SAVED_THEME = `try{document.documentElement.dataset.theme=localStorage.getItem('${THEME_KEY}')||''}catch{}`;
