var createScene = async function () {
  await BABYLON.Tools.LoadScriptAsync('https://cdn.jsdelivr.net/npm/bitecs-crowd/dist/bitecs-crowd.js');
  const { bitecs, createCrowd, attachCrowd, navMeshFromMeshes } = await BitecsCrowd.load();

  const scene = new BABYLON.Scene(engine);
  new BABYLON.ArcRotateCamera('camera', -Math.PI / 2, 0.9, 24, BABYLON.Vector3.Zero(), scene).attachControl(canvas);
  new BABYLON.HemisphericLight('sky', BABYLON.Vector3.Up(), scene).intensity = 0.7;
  const floor = BABYLON.MeshBuilder.CreateGround('floor', { width: 24, height: 24 }, scene);
  const wall = BABYLON.MeshBuilder.CreateBox('wall', { width: 6, height: 4, depth: 0.5 }, scene);

  const crowd = await createCrowd(bitecs.createWorld(), { navMesh: await navMeshFromMeshes([floor, wall]) });
  attachCrowd(scene, crowd);
  for (let x = -9; x <= 9; x++) crowd.addAgent({ position: { x, y: 0, z: -8 }, goal: { x: -x, y: 0, z: 8 } });
  crowd.on('arrived', (entity) => console.log(`${entity} is there`));
  return scene;
};
