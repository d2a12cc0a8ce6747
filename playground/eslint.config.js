import js from "@eslint/js";
import typescript from "typescript-eslint";

export default typescript.config({ ignores: ["generated"] }, js.configs.recommended, typescript.configs.recommended, {
  files: ["src/**/*.ts", "build/*.ts"],
  extends: [typescript.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true } },
  rules: { eqeqeq: "error", "@typescript-eslint/explicit-module-boundary-types": "error" },
});
