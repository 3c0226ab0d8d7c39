// Sizes and places are in quads, of four numbers. layout.ts says what each buffer holds.

const TURNS = 0.15915494;

// The network that this thread works on.
var<private> network: i32;

fn inputsOf(layer: i32) -> i32 { return select(uniforms.widthQuads, uniforms.inputQuads, layer == 0); }

fn outputsOf(layer: i32) -> i32 { return select(uniforms.widthQuads, uniforms.outputQuads, layer == uniforms.layers); }

// The units before a layer's inputs. The scores are the inputs of the layer after the last.
fn unitsBefore(layer: i32) -> i32 {
  return select(uniforms.inputQuads + (layer - 1) * uniforms.widthQuads, 0, layer == 0);
}

fn recordOf(row: i32) -> i32 { return (network * uniforms.batchSize + row) * uniforms.recordQuads; }

fn valuesOf(row: i32, layer: i32) -> i32 { return recordOf(row) + 1 + uniforms.rowQuads + unitsBefore(layer); }

fn deltasOf(row: i32, layer: i32) -> i32 { return valuesOf(row, layer) + uniforms.unitQuads; }

fn parameterAt(place: i32) -> i32 { return network * COPIES * uniforms.parameterQuads + place; }

fn weightsOf(layer: i32) -> i32 {
  return parameterAt(uniforms.weights + 4 * unitsBefore(layer) * uniforms.widthQuads);
}

fn turnOf(x: f32, frequencies: vec4f, phases: vec4f) -> vec4f {
  let turns = (x * frequencies + phases) * TURNS;
  return turns - round(turns);
}

fn waveOf(turn: vec4f) -> vec4f { return turn * (8.0 - 16.0 * abs(turn)); }
