import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(js.configs.recommended, {
  ignores: ["native/"],
  files: ["*.js", "**/*.ts"],
  extends: [typescript.configs.strictTypeChecked],
  languageOptions: {
    parserOptions: {
      project: ["tsconfig.json", "src/*/tsconfig.json"],
      tsconfigRootDir: import.meta.dirname,
    },
  },
  rules: {
    curly: "error",
    eqeqeq: "error",
    // The type checker does this, and knows the globals.
    "no-undef": "off",
  },
});
