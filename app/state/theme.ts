import { create } from "zustand";

type Theme = "light" | "dark";

const STORAGE_KEY = "tabfit-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (systemIsDark.matches ? "dark" : "light");

/** A browser may refuse storage; the choice then lasts as long as the page. */
function withStorage<Result>(access: (storage: Storage) => Result): Result | undefined {
  try {
    return access(localStorage);
  } catch {
    return undefined;
  }
}

function preferredTheme(): Theme {
  const stored = withStorage((storage) => storage.getItem(STORAGE_KEY));
  return stored === "light" || stored === "dark" ? stored : systemTheme();
}

export const useTheme = create<Theme>(preferredTheme);

const showTheme = (theme: Theme) => document.documentElement.setAttribute("data-theme", theme);
showTheme(useTheme.getState());
useTheme.subscribe(showTheme);
systemIsDark.addEventListener("change", () => useTheme.setState(preferredTheme()));

/** Toggling back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const theme = useTheme.getState() === "dark" ? "light" : "dark";
  withStorage((storage) =>
    theme === systemTheme() ? storage.removeItem(STORAGE_KEY) : storage.setItem(STORAGE_KEY, theme),
  );
  useTheme.setState(theme);
}
