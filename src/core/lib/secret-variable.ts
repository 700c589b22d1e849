/** Whether the value of an environment variable is kept out of sight, going by its name. */
export function isSecretVariable(name: string): boolean {
  return /key|token|secret|passw/i.test(name);
}
