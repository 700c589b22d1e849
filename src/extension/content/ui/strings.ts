export * from "../../widgets/strings.ts";
