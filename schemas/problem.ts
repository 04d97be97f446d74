import { type Static, Type } from '@sinclair/typebox';
import { object, ref } from './named.js';

export const FieldError = object('FieldError', 'What is wrong with one field.', {
  pointer: Type.String({
    description: 'JSON Pointer to the field, such as `/model/claims/shape`. Empty for the body.',
  }),
  message: Type.String({ description: 'The cause and what to change, in words.' }),
});
export type FieldError = Static<typeof FieldError>;

export const Problem = object('Problem', 'An error, in the form of RFC 9457.', {
  type: Type.String({ description: 'The kind of problem as a URI: `urn:lundberg:problem:` followed by `code`.' }),
  title: Type.String({ description: 'The kind of problem, in words.' }),
  status: Type.Integer({ description: 'The HTTP status.' }),
  code: Type.String({ description: 'Stable name of the kind of problem, such as `invalid-request`.' }),
  detail: Type.String({ description: 'The cause and what to do, in words.' }),
  errors: Type.Array(ref(FieldError), { description: 'The fields at fault. Empty where no field is.' }),
});
export type Problem = Static<typeof Problem>;
