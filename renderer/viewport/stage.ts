import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera';
import { Engine } from '@babylonjs/core/Engines/engine';
import type { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial';
import { Color4 } from '@babylonjs/core/Maths/math.color';
import { Matrix, Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { Viewport } from '@babylonjs/core/Maths/math.viewport';
import type { Mesh } from '@babylonjs/core/Meshes/mesh';
import { Scene } from '@babylonjs/core/scene';
import type { Rgb } from '../support/colours';
import type { Drawing, Layer } from './drawing';
import { createMaterial } from './materials';
import { createMesh } from './meshes';
import { axesOf, type PaneSize, type View } from './view';

const FAINTEST = 0.08;
const DEPTH_M = 1e6;
const FRAME_BUDGET_MS = 50;
const LEAST_DOTS = 20_000;
/** Once the view has rested this long, every dot is drawn. */
const REST_MS = 250;

/** Babylon behind a viewport. It draws only when something changed, and fewer dots while a slow machine is moving. */
export class Stage {
  private readonly engine: Engine;
  private readonly scene: Scene;
  private readonly parts = new Map<Layer, { mesh: Mesh; material: ShaderMaterial }>();
  private cameras: TargetCamera[] = [];
  private dotBudget = 500_000;
  private frameRequest?: number;
  private restTimer?: ReturnType<typeof setTimeout>;

  constructor(canvas: HTMLCanvasElement) {
    this.engine = new Engine(canvas, false, { alpha: false, preserveDrawingBuffer: true }, true);
    this.scene = new Scene(this.engine);
    this.scene.useRightHandedSystem = true;
    this.scene.detachControl();
    this.engine.onContextRestoredObservable.add(() => {
      this.requestFrame();
    });
  }

  /** Layers that are the same objects as before keep their meshes. */
  show(drawing: Drawing, view: View, pane: PaneSize, background: Rgb): void {
    this.engine.resize();
    this.scene.clearColor = new Color4(...background, 1);
    this.updateMeshes(drawing, view, pane);
    this.updateCameras(drawing, view, pane);
    this.requestFrame();
  }

  dispose(): void {
    cancelAnimationFrame(this.frameRequest ?? 0);
    clearTimeout(this.restTimer);
    this.engine.dispose();
  }

  private updateMeshes({ panes }: Drawing, view: View, pane: PaneSize): void {
    const ratio = window.devicePixelRatio;
    for (const { mesh } of this.parts.values()) mesh.layerMask = 0;
    panes.forEach(({ layers }, index) => {
      layers.forEach((layer, order) => {
        if (layer.positions.length === 0) return;
        const { mesh, material } = this.parts.get(layer) ?? this.addPart(layer);
        mesh.layerMask |= 1 << index;
        mesh.alphaIndex = order;
        const fading = layer.kind === 'dots' && layer.fadeScale ? layer.fadeScale / view.metresPerPixel : 1;
        material
          .setFloat('size', layer.sizePx * ratio)
          .setFloat('opacity', layer.opacity * Math.min(1, Math.max(FAINTEST, fading)));
        material.setVector2('pane', new Vector2(pane.width * ratio, pane.height * ratio));
      });
    });
    for (const [layer, { mesh, material }] of this.parts) {
      if (mesh.layerMask !== 0) continue;
      mesh.dispose();
      material.dispose();
      this.parts.delete(layer);
    }
  }

  private addPart(layer: Layer): { mesh: Mesh; material: ShaderMaterial } {
    const part = { mesh: createMesh(layer, this.scene), material: createMaterial(layer.kind, this.scene) };
    if (layer.kind === 'lines') part.material.setVector3('colour', new Vector3(...layer.colour));
    part.mesh.material = part.material;
    part.mesh.layerMask = 0;
    this.parts.set(layer, part);
    return part;
  }

  private updateCameras({ panes, origin }: Drawing, view: View, { width, height }: PaneSize): void {
    while (this.cameras.length < panes.length) this.cameras.push(new TargetCamera('pane', Vector3.Zero(), this.scene));
    this.scene.activeCameras = this.cameras.slice(0, panes.length);
    const { right, up, forward } = axesOf(view);
    const centre = new Vector3(...view.centre).subtract(new Vector3(...origin));
    const attitude = Vector3.RotationFromAxis(
      new Vector3(...right),
      new Vector3(...up),
      new Vector3(...forward).negate(),
    );
    const projection = Matrix.OrthoOffCenterRH(
      (-width * view.metresPerPixel) / 2,
      (width * view.metresPerPixel) / 2,
      (-height * view.metresPerPixel) / 2,
      (height * view.metresPerPixel) / 2,
      -DEPTH_M,
      DEPTH_M,
    );
    this.cameras.forEach((camera, index) => {
      camera.layerMask = 1 << index;
      camera.viewport = new Viewport(index / panes.length, 0, 1 / panes.length, 1);
      camera.position = centre;
      camera.upVector = new Vector3(...up);
      camera.rotation = attitude;
      camera.freezeProjectionMatrix(projection);
    });
  }

  private requestFrame(): void {
    clearTimeout(this.restTimer);
    this.frameRequest ??= requestAnimationFrame((startMs) => {
      this.frameRequest = undefined;
      const isWhole = this.draw(this.dotBudget);
      // Shaders compile in the background.
      if (!this.scene.isReady()) this.requestFrame();
      else if (!isWhole) this.restTimer = setTimeout(() => this.draw(Infinity), REST_MS);
      requestAnimationFrame((nextMs) => {
        if (nextMs - startMs > FRAME_BUDGET_MS) this.dotBudget = Math.max(LEAST_DOTS, this.dotBudget / 2);
        else if (!isWhole) this.dotBudget *= 1.25;
      });
    });
  }

  /** Whether every dot fitted the budget. */
  private draw(dotBudget: number): boolean {
    let isWhole = true;
    for (const [{ kind, positions }, { mesh }] of this.parts) {
      if (kind !== 'dots') continue;
      mesh.subMeshes[0].verticesCount = Math.min(positions.length / 3, Math.floor(dotBudget));
      isWhole &&= positions.length / 3 <= dotBudget;
    }
    this.engine.beginFrame();
    this.scene.render();
    this.engine.endFrame();
    return isWhole;
  }
}
