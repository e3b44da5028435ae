// Reads the vertices and faces of a Wavefront OBJ file.

import { PelsimError } from '../errors.js';
import { lineError, linesOf, notANumber, parseReal } from '../hardware/uses/text-lines.js';
import { quoted, readText } from '../hardware/uses/text-lines.js';
import { triangulate, type Mesh, type Point } from './mesh.js';

/** Of vertices, and of triangles: as many as fit in 2 GB while they are drawn. */
const LARGEST_MESH = 2 ** 22;
/** The time to cut a polygon into triangles can grow with the square of this. */
const MOST_CORNERS = 2 ** 14;

/** Statements that do not change which pixels a mesh covers. */
const IGNORED = new Set(
  'vt vn vp o g s mg l p usemtl mtllib usemap maplib bevel c_interp d_interp lod shadow_obj trace_obj'.split(
    ' ',
  ),
);
const FREE_FORM = new Set(
  'cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con ctech stech'.split(' '),
);

/** The words of each statement. A backslash joins a line to the next. */
function* statements(path: string, text: string): Generator<[line: number, words: string[]]> {
  let [first, joined, words] = [0, 0, [] as string[]];
  for (const [line, whole] of linesOf(path, text)) {
    if (line !== joined) {
      if (words.length > 0) yield [first, words];
      [first, words] = [line, []];
    }
    const piece = whole.replace(/#.*/, '').trim();
    if (piece.endsWith('\\')) joined = line + 1;
    for (const word of piece.replace(/\\$/, '').match(/\S+/g) ?? []) words.push(word);
    if (words.length > MOST_CORNERS + 1) {
      throw lineError(path, first, `A statement can have at most ${MOST_CORNERS} values.`);
    }
  }
  if (words.length > 0) yield [first, words];
}

export function parseObj(path: string, text: string): Mesh {
  const vertices: Point[] = [];
  const faces: { line: number; corners: number[] }[] = [];
  let triangleCount = 0;
  for (const [line, [first, ...words]] of statements(path, text)) {
    const refuse = (message: string): never => {
      throw lineError(path, line, message);
    };
    const keyword = first.toLowerCase();
    if (keyword === 'v') {
      // A weight or a colour may follow.
      if (words.length < 3) refuse('A vertex needs three coordinates, parted by spaces.');
      const [x, y, z] = words.slice(0, 3).map((word) => {
        const value = parseReal(word);
        return Number.isNaN(value) ? refuse(notANumber(word)) : value;
      });
      vertices.push([x, y, z]);
    } else if (keyword === 'f' || keyword === 'fo') {
      if (words.length < 3) refuse('A face needs at least three vertices.');
      const corners = words.map((word) => {
        const index = Number(/^([-+]?\d+)(\/([-+]?\d+)?){0,2}$/.exec(word)?.[1]);
        if (Number.isNaN(index))
          refuse(`${quoted(word)} is not a vertex, such as 7, 7/2 or 7/2/3.`);
        if (index === 0) refuse('There is no vertex 0: they count from 1.');
        if (-index > vertices.length)
          refuse(`There is no vertex ${index}: only ${vertices.length} come before this face.`);
        return index < 0 ? vertices.length + index : index - 1;
      });
      faces.push({ line, corners });
      triangleCount += corners.length - 2;
    } else if (FREE_FORM.has(keyword)) {
      refuse('Free-form curves and surfaces cannot be drawn. Export the model as polygons.');
    } else if (!IGNORED.has(keyword)) {
      refuse(`${quoted(first)} is not a statement of an OBJ file.`);
    }
    if (Math.max(vertices.length, triangleCount) > LARGEST_MESH) {
      refuse(`A mesh can have at most ${LARGEST_MESH} vertices, and as many triangles.`);
    }
  }
  if (faces.length === 0) throw new PelsimError('input', `${path} has no faces to draw.`);
  const triangles = faces.flatMap(({ line, corners }) => {
    const missing = corners.find((corner) => corner >= vertices.length);
    if (missing === undefined) return triangulate(corners.map((corner) => vertices[corner]));
    throw lineError(
      path,
      line,
      `There is no vertex ${missing + 1}: the file has ${vertices.length}.`,
    );
  });
  return { triangles };
}

export const readObj = (path: string): Mesh => parseObj(path, readText(path));
