'use client';
import { SunMoon } from 'lucide-react';
import { THEME_KEY } from './theme';

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
  try {
    localStorage.setItem(THEME_KEY, dataset.theme);
  } catch {
    // Without storage the choice lasts until the page is left.
  }
}

export function ThemeToggle() {
  return (
    <button
      type="button"
      className="button button-quiet px-2"
      onClick={toggleTheme}
      aria-label="Switch between light and dark"
      title="Light or dark"
    >
      <SunMoon size={18} />
    </button>
  );
}
