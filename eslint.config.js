import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const NODE_GLOBALS = ["process", "Buffer", "console", "require", "setImmediate", "__dirname"];

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["tests/**"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // `return report(...)` is how a checker says "this is wrong, and there is no value".
      "@typescript-eslint/no-confusing-void-expression": "off",
    },
  },
  {
    // A processor's inner loop indexes typed arrays whose range it has already checked.
    files: ["machines/**"],
    rules: { "@typescript-eslint/no-non-null-assertion": "off" },
  },
  {
    // These run in a browser too.
    files: ["{compiler,runtime,machines}/**"],
    rules: { "no-restricted-globals": ["error", ...NODE_GLOBALS] },
  },
  { files: ["tests/**/*.{ts,tsx}"], extends: [typescript.configs.recommended] },
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  { files: ["**/*.cjs"], languageOptions: { globals: { process: "readonly", __dirname: "readonly" } } },
);
