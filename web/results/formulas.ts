import { inWords } from '../format.js';

const TITLES = new Map(
  Object.entries({
    'cramer-lundberg': 'Cramér–Lundberg',
    'lundberg-bound': 'Lundberg’s bound',
    'de-vylder': 'De Vylder',
    'beekman-bowers': 'Beekman–Bowers',
    'embrechts-veraverbeke': 'Embrechts–Veraverbeke',
    'campana-erlang2': 'Campana (4.2)',
    'campana-heavy-tail': 'Campana (5.1)',
    'campana-regular-variation': 'Campana, regular variation',
    'tang-renewal': 'Tang 2004 (5)',
    'kluppelberg-stadtmuller': 'Klüppelberg–Stadtmüller',
    'asmussen-interest': 'Asmussen, with interest',
    'tang-finite-time': 'Tang 2005 (3.1)',
    'tang-uniform': 'Tang 2005 (3.2)',
    'tang-random-horizon': 'Tang 2005 (3.6)',
    hien: 'Hien (3.6)',
    'asmussen-exponent': 'Asmussen’s exponent',
    'asmussen-delayed-bound': 'Asmussen’s lower bound',
  }),
);

/** An approximation that is not listed here goes by its name. */
export function formulaTitle(name: string): string {
  return TITLES.get(name) ?? inWords(name);
}
