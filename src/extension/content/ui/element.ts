export * from "../../widgets/element.ts";
