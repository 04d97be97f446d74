import { loadService } from './answer.js';

const attempt = await loadService();

/** A fiftieth of a direct call's work: enough to get far into every method, and to show work that is not counted. */
const WORK = 1e8;

export default function tryInput({ operation, request }) {
  return attempt(operation, request, WORK);
}
