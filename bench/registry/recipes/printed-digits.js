import { constant } from '../columns.js';

export const recipes = {
  round_printed: [{ args: ['measure', constant(2, 'i32')], sql: 'round($0, $1)', inexact: true }],
  nfkc_normalize: [{ args: ['string'], sql: 'nfc_normalize($0)' }],
  format_scientific: [{ args: ['wide'], sql: "printf('%.10E', $0::DOUBLE)", inexact: true }],
};
