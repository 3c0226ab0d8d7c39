/** Something the user should know. Codes are stable; wording is not. */
export interface Notice {
  code: string;
  message: string;
  column?: string;
}
