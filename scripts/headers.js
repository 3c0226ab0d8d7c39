// The one source of the site's headers: for the page's meta tag, the service worker, `_headers`, `vite preview` and `tabfit serve`.

/** Cross-origin isolation lets threads share memory. The site also works without it. */
export const ISOLATION_HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** docs/hosting.md gives the reason for each source. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self' blob:",
  "connect-src 'self' blob:",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "font-src 'self' data:",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

export const SITE_HEADERS = { ...ISOLATION_HEADERS, "Content-Security-Policy": CONTENT_SECURITY_POLICY };
