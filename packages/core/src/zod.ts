// The part of zod that our packages use, as one file: zod's own hundred files take eight times as long to load.
// The build puts it in the place of 'zod'. Plug-ins import zod itself, whose schemas mix with these.
import {
  array,
  boolean,
  enum as oneOf,
  int,
  looseObject,
  number,
  object,
  record,
  strictObject,
  string,
  toJSONSchema,
  union,
} from 'zod';

export const z = {
  array,
  boolean,
  enum: oneOf,
  int,
  looseObject,
  number,
  object,
  record,
  strictObject,
  string,
  toJSONSchema,
  union,
};
