// Makes registry.ts and northing-first.ts in src/geo/crs from PROJ's database. It needs Debian's proj-bin and sqlite3.
// Run it with: npx tsx scripts/make-crs-registry.ts
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import table from 'proj4-list';
import { datumKey } from '../src/geo/crs/wkt-tree.ts';

const run = (command: string, ...args: string[]) => execFileSync(command, args, { encoding: 'utf8' });
const query = (sql: string): Record<string, string>[] =>
  JSON.parse(run('sqlite3', '-readonly', '-json', '/usr/share/proj/proj.db', sql));

/** Each name of a datum, with the geographic system on it. A datum's own name outranks another's alias. */
function datumNames(): string[] {
  const rows = query(`
    with names as (
      select code, name, 0 as rank from geodetic_datum where auth_name = 'EPSG'
      union select code, alt_name, 1 from alias_name
        where table_name = 'geodetic_datum' and auth_name = 'EPSG' and (source = 'ESRI' or length(alt_name) > 14))
    select names.name, crs.code from names join geodetic_crs crs on crs.datum_code = names.code
    where crs.auth_name = 'EPSG' and crs.datum_auth_name = 'EPSG' and crs.type = 'geographic 2D'
    order by crs.deprecated, rank, abs(crs.code + 2000 - names.code), crs.code`);
  const codes = new Map<string, string>();
  for (const { name, code } of rows) if (!codes.has(datumKey(name))) codes.set(datumKey(name), code);
  return [...codes].map(([key, code]) => `${key}=${code}`).sort();
}

/** For the systems that proj4-list has no shift for: the one that serves the widest area, if it is over 3 m. */
function missingShifts(): string[] {
  const rows = query(`
    select iif(source_crs_code = 4326, target_crs_code, source_crs_code) as code, source_crs_code,
      tx, ty, tz, rx, ry, rz, scale_difference, method_code,
      (select group_concat(code) from projected_crs
        where auth_name = 'EPSG' and geodetic_crs_code = iif(source_crs_code = 4326, target_crs_code, source_crs_code)) as projected
    from helmert_transformation shift
    join usage on object_table_name = 'helmert_transformation' and object_auth_name = 'EPSG' and object_code = shift.code
    join extent on extent.auth_name = extent_auth_name and extent.code = extent_code
    where shift.auth_name = 'EPSG' and not shift.deprecated and 4326 in (source_crs_code, target_crs_code)
      and translation_uom_code = 9001 and (method_code = 9603 or method_code in (9606, 9607) and rotation_uom_code = 9104
        and scale_difference_uom_code = 9202)
    order by (north_lat - south_lat) * (east_lon - west_lon + 360 * (east_lon < west_lon)), accuracy desc, shift.code`);
  return [...new Map(rows.map((row) => [row.code, row])).values()]
    .flatMap(({ code, projected, source_crs_code, tx, ty, tz, rx, ry, rz, scale_difference, method_code }) => {
      // Method 9607 turns the frame, where PROJ strings turn the point.
      const turns = [rx, ry, rz].map((angle) => (Number(method_code) === 9607 ? -angle : angle));
      const stated = Number(method_code) === 9603 ? [tx, ty, tz] : [tx, ty, tz, ...turns, scale_difference];
      const terms = Number(source_crs_code) === 4326 ? stated.map((term) => -term) : stated;
      const codes = [code, ...(projected?.split(',') ?? [])].filter(
        (each) => !/\+(towgs84|datum|nadgrids)=/.test(table[`EPSG:${each}`]?.[1] ?? ''),
      );
      return codes.length > 0 && Math.hypot(+tx, +ty, +tz) > 3 ? `${codes.join(',')}=${terms.join(',')}` : [];
    })
    .sort();
}

/** ESRI's maps of the world and its continents. */
function esriSystems(): string[] {
  return query(`
    select code from projected_crs
    where auth_name = 'ESRI' and (code between 54001 and 54099 or code between 102001 and 102039) order by code`)
    .map(({ code }) => `${code}=${run('projinfo', '-q', '--single-line', '-o', 'PROJ', `ESRI:${code}`).trim()}`)
    .filter((line) => line.includes('+proj='))
    .map((line) => line.replace(/ \+(no_defs|type=crs|units=m|(x|y|lon)_0=0)(?= |$)/g, ''));
}

/** The projected systems whose first axis is the northing, as runs of codes. */
function northingFirst(): string[] {
  const rows = query(`
    select crs.code, axis.name = 'Northing' as swapped from projected_crs crs
    join axis on axis.coordinate_system_auth_name = 'EPSG' and axis.coordinate_system_code = crs.coordinate_system_code
    where crs.auth_name = 'EPSG' and coordinate_system_order = 1 order by crs.code`);
  return rows.flatMap(({ code, swapped }, index) => {
    if (!swapped || rows[index - 1]?.swapped) return [];
    const last = rows.find((_, at) => at >= index && !rows[at + 1]?.swapped)?.code;
    return last === code ? `${code}` : `${code}-${last}`;
  });
}

const wrapped = (entries: string[]) => entries.join(' ').replace(/(.{1,118})( |$)/g, '$1\n');
const [{ value: version }] = query("select value from metadata where key = 'EPSG.VERSION'");
const notice = `// Made by scripts/make-crs-registry.ts from PROJ's database, with the EPSG dataset ${version}. Do not edit.`;
writeFileSync(
  new URL('../src/geo/crs/northing-first.ts', import.meta.url),
  `${notice}

/** The EPSG codes of the projected systems that give the northing first. A run may span codes of other things. */
export const NORTHING_FIRST: string = \`
${wrapped(northingFirst())}\`;
`,
);
writeFileSync(
  new URL('../src/geo/crs/registry.ts', import.meta.url),
  `${notice}

/** A datum's name, as \`datumKey\` spells it, and the EPSG code of the geographic system on it. */
export const DATUM_CODES: string = \`
${wrapped(datumNames())}\`;

/** EPSG codes, and the shift to WGS 84 that the other tables lack for them. */
export const SHIFTS: string = \`
${wrapped(missingShifts())}\`;

/** An ESRI code and its PROJ string. */
export const ESRI_SYSTEMS: string = \`
${esriSystems().join('\n')}
\`;
`,
);
