import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.{ts,tsx}"],
    globalSetup: "tests/support/build.ts",
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 60_000,
  },
});
