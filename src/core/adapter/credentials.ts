const CREDENTIAL =
  /auth|cookie|token|secret|session|signature|password|credential|csrf|xsrf|sentinel|key$|jwt|captcha/i;

export function namesCredential(name: string): boolean {
  return CREDENTIAL.test(name);
}

/** Headers as scripts see them: lower-case names, and no credentials. */
export function publicHeaders(headers: Iterable<[string, string]>): Record<string, string> {
  const harmless = [...headers].filter(
    ([name, value]) => !namesCredential(name) && !/^(bearer|basic) /i.test(value),
  );
  return Object.fromEntries(harmless.map(([name, value]) => [name.toLowerCase(), value]));
}
