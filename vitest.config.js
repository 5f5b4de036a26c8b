import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.{ts,tsx}"],
    globalSetup: "tests/support/build.ts",
    isolate: false,
    testTimeout: 60_000,
  },
});
