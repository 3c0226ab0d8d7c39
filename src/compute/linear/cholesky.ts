/** The Cholesky factor of matrix + diag(ridge) on a set of coordinates that grows and shrinks, at O(size²) a change. */
export class Cholesky {
  readonly members: number[] = [];
  /** False once rounding in the matrix has proved larger than the ridge, which makes the factor worthless. */
  isSound = true;
  /** The lower triangle, a row for each member. */
  private readonly rows: Float64Array[] = [];

  constructor(
    private readonly matrix: Float64Array,
    private readonly ridge: Float64Array,
  ) {}

  add(coordinate: number): void {
    const { members, matrix, ridge } = this;
    const first = coordinate * ridge.length;
    const row = new Float64Array(members.length + 1);
    for (let place = 0; place < members.length; place++) row[place] = matrix[first + members[place]];
    this.forward(row);
    let rest = matrix[first + coordinate];
    for (let place = 0; place < members.length; place++) rest -= row[place] * row[place];
    if (rest < -ridge[coordinate] / 2) this.isSound = false;
    row[members.length] = Math.sqrt(Math.max(rest, 0) + ridge[coordinate]);
    this.rows.push(row);
    members.push(coordinate);
  }

  /** Givens rotations make the rows after it triangular again. */
  removeAt(place: number): void {
    const { rows } = this;
    rows.splice(place, 1);
    this.members.splice(place, 1);
    for (let column = place; column < rows.length; column++) {
      const length = Math.hypot(rows[column][column], rows[column][column + 1]);
      const cosine = rows[column][column] / length;
      const sine = rows[column][column + 1] / length;
      for (let below = column; below < rows.length; below++) {
        const row = rows[below];
        const left = row[column];
        row[column] = cosine * left + sine * row[column + 1];
        row[column + 1] = cosine * row[column + 1] - sine * left;
      }
    }
  }

  /** In place; `values` are in the members' order. */
  solve(values: Float64Array): Float64Array {
    this.forward(values);
    for (let place = this.rows.length - 1; place >= 0; place--) {
      const row = this.rows[place];
      const value = (values[place] /= row[place]);
      for (let before = 0; before < place; before++) values[before] -= row[before] * value;
    }
    return values;
  }

  private forward(values: Float64Array): void {
    for (let place = 0; place < this.rows.length; place++) {
      const row = this.rows[place];
      let value = values[place];
      for (let before = 0; before < place; before++) value -= row[before] * values[before];
      values[place] = value / row[place];
    }
  }
}
