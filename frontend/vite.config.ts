import { defineConfig } from "vite";

const centre = process.env.PEREGON_CENTRE ?? "http://127.0.0.1:8000";

export default defineConfig({
  build: {
    // A font inlined as a data: address would need a looser content security policy.
    assetsInlineLimit: 0,
    // Swagger UI is one large file, and only the API page loads it.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: ["index.html", "docs.html"] },
  },
  server: {
    // The Host header is kept, so that the centre's Origin check passes.
    proxy: Object.fromEntries(
      ["/api", "/enter", "/openapi.json"].map((path) => [path, { target: centre, ws: true }]),
    ),
  },
});
