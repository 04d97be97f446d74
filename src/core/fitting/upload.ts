import { FitQuery, type FitRequest } from '../../../schemas/fit-request.js';
import type { Upload } from '../operation.js';
import { parseExposure } from './exposure.js';
import { isTextEncoding } from './reading/decode.js';

/** A declared UTF-8 or ASCII is often only a client's default, and the bytes show both anyway. */
function declaredEncoding(contentType: string): string | undefined {
  const charset = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
  return charset && isTextEncoding(charset) && !/^(utf-?8|(us-)?ascii|binary)$/i.test(charset) ? charset : undefined;
}

export const claimsUpload: Upload<FitRequest> = {
  mediaTypes: [
    'text/csv',
    'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    'application/vnd.ms-excel.sheet.macroenabled.12',
    // What browsers on Windows call a CSV file, once Excel is installed.
    'application/vnd.ms-excel',
    'application/csv',
    'application/x-csv',
    'text/x-csv',
    'text/comma-separated-values',
    'text/tab-separated-values',
    'text/plain',
    'application/octet-stream',
    'application/zip',
    'application/x-zip-compressed',
    // What curl and PowerShell send unless told otherwise.
    'application/x-www-form-urlencoded',
    'multipart/form-data',
  ],
  query: FitQuery,
  toRequest(file: Uint8Array, contentType: string, query: Record<string, unknown>): FitRequest {
    const encoding = declaredEncoding(contentType);
    const base64 = Buffer.from(file.buffer, file.byteOffset, file.byteLength).toString('base64');
    return {
      ...(encoding && { encoding }),
      ...query,
      ...(typeof query.exposure === 'string' && { exposure: parseExposure(query.exposure) }),
      file: base64,
    };
  },
};
