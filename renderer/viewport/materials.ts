import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial';
import type { Scene } from '@babylonjs/core/scene';

const DOT_SHADERS = {
  vertexSource: `
    attribute vec3 position;
    attribute vec3 tint;
    uniform mat4 viewProjection;
    uniform float size;
    varying vec3 colour;
    void main() {
      gl_Position = viewProjection * vec4(position, 1.0);
      gl_PointSize = size + 1.0;
      colour = tint;
    }`,
  fragmentSource: `
    uniform float size;
    uniform float opacity;
    varying vec3 colour;
    void main() {
      float fromCentre = length(gl_PointCoord - 0.5) * (size + 1.0);
      gl_FragColor = vec4(colour, opacity * clamp(0.5 * size + 0.5 - fromCentre, 0.0, 1.0));
    }`,
};

// WebGL's own lines are one pixel wide, so each segment is a quad that is widened on the screen.
const LINE_SHADERS = {
  vertexSource: `
    attribute vec3 position;
    attribute vec4 heading;
    uniform mat4 viewProjection;
    uniform vec2 pane;
    uniform float size;
    varying float fromCentre;
    void main() {
      vec2 along = (viewProjection * vec4(heading.xyz, 0.0)).xy * pane + vec2(1e-9, 0.0);
      vec2 forward = normalize(along);
      fromCentre = sign(heading.w) * (0.5 * size + 0.5);
      // Each end reaches a little further, which closes the cracks at a bend.
      float overhang = abs(heading.w) > 1.5 ? 0.4 : -0.4;
      gl_Position = viewProjection * vec4(position, 1.0);
      gl_Position.xy += 2.0 * (fromCentre * vec2(-forward.y, forward.x) + overhang * forward) / pane;
    }`,
  fragmentSource: `
    uniform vec3 colour;
    uniform float size;
    uniform float opacity;
    varying float fromCentre;
    void main() {
      gl_FragColor = vec4(colour, opacity * clamp(0.5 * size + 0.5 - abs(fromCentre), 0.0, 1.0));
    }`,
};

export function createMaterial(kind: 'dots' | 'lines', scene: Scene): ShaderMaterial {
  const material = new ShaderMaterial(kind, scene, kind === 'dots' ? DOT_SHADERS : LINE_SHADERS, {
    attributes: ['position', kind === 'dots' ? 'tint' : 'heading'],
    uniforms: ['viewProjection', 'pane', 'size', 'opacity', 'colour'],
    needAlphaBlending: true,
  });
  material.backFaceCulling = false;
  material.pointsCloud = kind === 'dots';
  return material;
}
