// Calls on large input, in groups that share their data. Each call is a line; a comment names the class that it makes.
// They keep small what the manual lists as not interrupted, such as freeing objects, or one pass over a string.

const lines = (text) => text.trim().split(/\n\s*/);

export const LARGE_CALLS = {
  vectors: {
    data: "v = Vector.random(8e6)",
    calls: lines(`
      Vector.randomNormal(8e6)
      Vector.linspace(0, 1, 8e6)
      Vector.range(8e6)
      Vector.fromFunction(8e6, (i) => i)
      v.sorted()
      v.median()
      Vector.ones(8e6).median()
      Vector.range(8e6).sorted()
      v.argsort()
      v.cumsum()
      v.quantile([0.1, 0.9])
      v.unique()
      v.mod(0.1).diff().product()
      v.sub(0.5).sqrt().argmin({ omitNaN: true })
      v.std()
      v.norm(3)
      v.argmax()
      v.distance(v, 3)
      v.equals(v)
      v.normalize()
      v.angleTo(v)
      v.tan()
      v.powElements(v)
      v.round()
      v.clamp(0, 0.5)
      v.gt(0.5).or(v.isNaN()).not().where(v, 0) // Mask
      v[v > 0.5] += 0
      v.roll(5).pad(9, { border: "mirror" })
      v.cast("u8")
      v.slice(0, 8e6, 2)
      v.concat(v)
      v.pick((v * 1e6).floor())
      v.map((x) => Math.sin(x))
      v.zip(v, (x, y) => [x, y].length)
      fitPolynomial(v.slice(0, 1e6), v.slice(1e6, 2e6), 3) // CurveFit
      fitCurve(v.slice(0, 1e6), v.slice(0, 1e6).exp(), (x, a, b) => a * Math.exp(b * x), [2, 2]).at(v)
      ComplexVector.from(v.slice(0, 4e6)).exp().div(complex(1, 2)).arg()
      new Complex(1, 2).mul(v.slice(0, 4e6)).norm()
      ComplexVector.from(v.slice(0, 2e4)).toArray()
      new Histogram1D({ min: 0, max: 1, bins: 4e6 }).addInPlace(v).quantile(0.5)
      new Histogram2D({ min: 0, max: 1, bins: 2000 }).addInPlace(v, v).total
      new BinMapper({ min: 0, max: 1, bins: 8e6 }).centers()
      new Kernel1D(v.slice(0, 1e6)).symmetricPart().normalize().mirror().isSymmetric()
      Kernel1D.gaussian(1e5)
      DataSegment.viewFlat(v, 4).cast("f32").selectComponents(1, 2).fill([1, 2]).toMatrix()
      const B = BandMatrix.zeros(2e6, 1, 1); B.diagonal().fill(2); B.solve(B.mul(v.slice(0, 2e6)))`),
  },
  signals: {
    data: "v = Vector.random(4e6)",
    calls: lines(`
      v.fft().ifft()
      v.slice(0, 1000003).fft()
      v.convolve(v.slice(0, 200))
      v.correlate(v.slice(0, 1e6))
      v.convolve(v.slice(0, 1e6).concat([NaN]))
      v.interpolate(v * 4e6, { x: Vector.range(4e6), method: "cubic" })
      v.findPeaks({ distance: 1000, prominence: 0.5 })
      fftFrequencies(8e6)
      windowFunction("flatTop", 8e6)
      welch(v, { overlap: 255 })
      welch(v, { segmentLength: 4e6 })
      savitzkyGolay(v, 1000001, 20, { derivative: 20 })
      IirFilter.butterworth(32, [1, 2], { rate: 10 }).apply(v, { zeroPhase: true })
      IirFilter.butterworth(8, 1, { rate: 10 }).response(v.slice(0, 1e6))`),
  },
  matrices: {
    data: "M = Matrix.random(2500, 2500), A = Matrix.random(700, 700), S = A + A.transpose(), T = Matrix.random(1e6, 4)",
    calls: lines(`
      M * M
      M.lu().logDet()
      A.lu() // LuFactorization
      M.qr()
      M.svdvals()
      M.transpose().clone()
      M.flipCols()
      M[M > 0.5]
      T[T.col(0) > 0.5, [2, 0]]
      A.tile(3, 3)
      A.kron(Matrix.ones(3, 3))
      M.upperTriangle()
      M.isSymmetric()
      M.withSize(2600, 2600)
      M.transpose().flatten()
      M.std({ axis: 0 })
      M.median({ axis: 0 })
      M.cumsum({ axis: 0 })
      M.argsort({ axis: 0 })
      T.sorted()
      T.unique({ axis: 0 })
      M.argmax({ axis: 0 })
      M.normalizeCols(3)
      M.norm(1)
      Matrix.hstack([M, M])
      M.pickCols(Vector.range(2500))
      T.sum({ axis: 1 })
      T.normalizeRows()
      T.flipRows()
      T - vec(1, 2, 3, 4)
      T.transpose() * T
      T.lstsq(T.col(0), { refine: true })
      T.svd()
      A.svd()
      A.pinv()
      S.eigh()
      A.eig()
      A.solveWithError(A)
      A.pivotedQr()
      (A * A.transpose()).cholesky()
      A.expm()
      (A + 30 * Matrix.identity(700)).sqrtm()
      (A.block(0, 0, 300, 300) + 30 * Matrix.identity(300)).logm()
      M.lu({ pivot: false })
      M.cond(1)
      M.rot90()
      A.toMatlab()
      M.mapCols((column) => column.sorted())
      T.correlation({ omitNaN: true })
      T.pca()
      A.pow(5)
      ComplexMatrix.from(A, S).inv()
      ComplexMatrix.from(A, S).svd()
      optimalAssignment(M)
      BandMatrix.from(A).solve(A)
      BandMatrix.from(M).toMatrix()
      new Kernel2D(M).symmetricPart().normalize().isSymmetric()
      Kernel2D.gaussian(300)`),
  },
  pictures: {
    data: "C = Channel.random(3000, 3000), G = C.convert('u8'), I = Image.merge([G, G, G])",
    calls: lines(`
      C.gaussianBlur(30)
      C.boxBlur(301)
      C.gradientMagnitude()
      C.pyramid(5)
      C.convolve(Matrix.random(41, 41))
      C.medianBlur(3)
      C.medianBlur(15)
      G.medianBlur(31)
      C.erode(51)
      C.close(15, { shape: "disk" })
      C.resize(4000, 4000, { interpolation: "cubic" })
      C.resize(7, 7, { interpolation: "area" })
      C.resize(1, 1e6)
      C.canny()
      C.adaptiveThreshold(31)
      C.threshold("otsu")
      C.equalizeHistogram()
      G.equalizeHistogram()
      C.histogram()
      ChannelC.from(C.block(0, 0, 2003, 2003)).fft().fftShift().ifft()
      for (const type of [Channel, Channel8, Channel8S, Channel16, Channel16S, Channel32, Channel32S, Channel64F]) type.from(C).mapLinear(0, 1, 0, 9)
      G.clone().drawCircle([1500, 1500], 1400, { lineWidth: 900 }).drawPolygon(Matrix.random(2e4, 2) * 3000, { fill: true })
      G.clone().drawPolyline(Matrix.random(1e4, 2) * 3000, { lineWidth: 9 })
      I.toColorSpace("lab")
      I.convert({ model: "cmyk", layout: "planar" })
      I.gray()
      I.blend(I)
      (I * C).absDiff(I)
      Image.hstack([I, G]).rot90()
      I.transpose()
      I.toRGBA8()
      I.equals(I)
      I.toData()
      Image.fromData(3000, 3000, new Uint8Array(2.7e7), { model: "rgb" })
      new ProjectiveTransform2D([[1, 0.1, 0], [0, 1, 0], [1e-5, 0, 1]]).warp(I)
      new Camera({ fx: 3000, fy: 3000, cx: 1000, cy: 1000, distortion: [-0.1] }).undistort(I)
      detectCorners(C, { max: 1e6, minDistance: 1 })
      findChessboard(C, { cols: 40, rows: 30 })
      findCircleGrid(C, { cols: 40, rows: 30 })
      detectFeatures(G, { max: 2e4, maxPixels: 9e6 })
      const tracker = new LkTracker({ maxCorners: 2e4 }); tracker.start(G); tracker.track(G)
      new EllipseExtractor().extract(G.block(0, 0, 2000, 2000))
      new EllipseExtractor().stages(G.block(0, 0, 1000, 1000).canny())`),
  },
  geometry: {
    data: "mask = Channel.random(3000, 3000).threshold(0.7), R = Region.fromMask(mask), P = Matrix.random(1e6, 2), Q = Matrix.random(1e6, 3)",
    calls: lines(`
      R.borderPoints()
      Region.fromMask(mask.threshold(1, { invert: true })).borderPoints()
      Region.fromMask(mask.block(0, 0, 1000, 1000)).components({ sortBy: "area" })
      R.areaPoints()
      R.toMask()
      R.centroid
      R.equals(R)
      R.inOutPoints()
      Region.fromAreaPoints((P * 3000).floor())
      Region.sortPoints(P)
      Region.fromBorderPoints([(P.block(0, 0, 2000, 2) * 3000).floor()])
      Line2D.fit(P)
      Circle.fit(P)
      Ellipse.fit(P)
      new Ellipse([0, 0], 2, 1).points(5e4) // Vector2
      new EuclideanTransform3D().apply(Q.block(0, 0, 5e4, 3).toArray()) // Vector3
      for (const type of [EuclideanTransform2D, SimilarityTransform2D, AffineTransform2D, ProjectiveTransform2D]) type.estimate(P, P).apply(P)
      EuclideanTransform3D.estimate(Q, Q).apply(Q)
      { const c = new Camera({ fx: 9, fy: 9, cx: 0, cy: 0, distortion: [0.1] }); c.undistortPoints(c.project(Q.block(0, 0, 3e4, 3))) }
      { const c = new Camera({ fx: 500, fy: 500, cx: 0, cy: 0 }), X = Q.block(0, 0, 1e4, 3).add(vec(0, 0, 2)), a = c.project(X), b = c.project(X.add(vec(1, 0, 0))); c.triangulate(a, b, c.estimatePose(X, b).pose); c.relativePose(a, b) }
      { const c = new Camera({ fx: 500, fy: 500, cx: 0, cy: 0 }), X = Q.block(0, 0, 1e4, 3).add(vec(0, 0, 2)), a = c.project(X), b = c.project(X.add(vec(1, 0, 0))); estimateFundamental(a, b) }
      { const c = new Camera({ fx: 99, fy: 99, cx: 50, cy: 50 }), B = Matrix.fromFunction(400, 3, (i, k) => [i % 20, Math.floor(i / 20), 0][k]); calibrateCamera(Array.from({ length: 100 }, (_, k) => c.project(B, new EuclideanTransform3D({ rotation: { vector: [Math.sin(k) / 2, Math.cos(k) / 2, 0] }, translation: [-9, -9, 40] }))), { cols: 20, rows: 20 }, { width: 100, height: 100 }) }
      new RansacEstimator(AffineTransform2D).estimate(P, P)
      new RansacEstimator(Ellipse, { threshold: 1e-3 }).estimate(P)`),
  },
  regions: {
    data: "C = Channel.random(2500, 2500), specks = C.threshold(0.7), solid = C.threshold(0.001), L = specks.label()",
    calls: lines(`
      specks.label()
      specks.fillHoles()
      L.removeSmallObjects(5).removeBorderObjects()
      solid.distanceTransform()
      C.localMaxima({ threshold: 0.995 })
      C.localMaxima()
      solid.localMaxima({ distance: 500 })
      C.watershed(L)
      C.watershed([[0, 0]], { mask: solid })
      C.matchTemplate(C.block(0, 0, 9, 9))
      C.matchTemplate(C.block(0, 0, 600, 600))
      measureRegions(L, { intensity: C })
      measureRegions(solid, { intensity: C })
      colorLabels(L)
      overlay(C).outlines(L)`),
  },
  estimators: {
    data: "v = Vector.random(1e6), P = Matrix.random(2e5, 8)",
    calls: lines(`
      leastSquares(([a, b]) => (v * b).exp() * a - v, [1, 1], { loss: "huber", lossScale: 0.1, lower: [0, 0] })
      minimize((p) => (p - v.slice(0, 1000)).norm(4), Vector.zeros(1000))
      findRoot((x) => (v * x).exp().mean() - 2, 0, 9)
      integrate((x) => Math.abs(Math.sin(x)), 0, 2000)
      solveOde((t, y) => -y, Vector.linspace(0, 1, 1e6), [1, 2])
      solveOde((t, y) => -1e6 * (y - Math.sin(t)), [0, 9], v.slice(0, 500))
      new KalmanFilter({ F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] }).smooth(v.slice(0, 5e4)).states
      kMeans(P, 20, { attempts: 1 })`),
  },
  retrieval: {
    data: `D = Matrix.random(2e5, 32), bytes = (D * 255).cast("u8"), words = Vocabulary.train([D.block(0, 0, 3000, 32), D.block(3000, 0, 3000, 32)]),
      features = { points: Array(2e4).fill(vec(1, 2)), descriptors: bytes.block(0, 0, 2e4, 32) }`,
    calls: lines(`
      matchFeatures(features, features)
      Vocabulary.train([D])
      Vocabulary.train([bytes])
      meanDescriptor(bytes)
      descriptorDistance(D.flatten().slice(0, 2e6), D.flatten().slice(0, 2e6))
      words.transform(D) // BowVector
      words.featureVector(D, 1)
      const index = new ImageIndex(words), bow = words.transform(D.block(0, 0, 2000, 32)); for (let i = 0; i < 2000; i++) index.insert(bow); index.query(bow)
      for (const name of ["words.yml.gz", "words.bin"]) { words.save(folder + name); Vocabulary.load(folder + name) }`),
  },
  tables: {
    data: `x = Vector.random(1e6), t = new Table({ x, key: (x * 1000).floor() }), dates = new Table({ at: Array(2e5).fill("31.01.2024 12:00") })`,
    calls: lines(`
      new Table({ x }).numbers("x")
      t.sortBy(["key", "x"])
      t.groupBy("key")
      new Table({ x: x.slice(0, 3e4) }).groupBy("x")
      t.filter((row) => row.x > 0.5)
      t.withColumn("y", x).toMatrix()
      dates.seconds("at")`),
  },
  files: {
    data: `G = Channel.random(3000, 3000).convert("u8"), I = Image.merge([G, G, G]), M = Matrix.random(1000, 1000), text = "é,".repeat(1e7);
      for (const type of ["png", "jpg", "tif", "bmp", "ppm"]) writeImage(folder + "given." + type, I);
      writeMatrix(folder + "given.csv", M); writeMatrix(folder + "given.npy", G); writeText(folder + "given.txt", text)`,
    calls: lines(`
      encodeImage(I, { format: "png" })
      encodeImage(I, { bilevel: true })
      encodeImage(I, { format: "jpeg" })
      encodeImage(I, { format: "tiff" })
      encodeImage(I, { format: "bmp" })
      readImage(folder + "given.png")
      readImage(folder + "given.jpg")
      readImage(folder + "given.tif")
      readImage(folder + "given.bmp", { type: "f32" })
      writeImage(folder + "a.ppm", I)
      readImageInfo(folder + "given.ppm"); for (const band of readImageRows(folder + "given.ppm"));
      writeMatrix(folder + "a.csv", M)
      readMatrix(folder + "given.csv")
      writeTable(folder + "a.csv", readTable(folder + "given.csv"))
      for (const name of ["a.npz", "a.yml"]) { writeArrays(folder + name, { M }); readArrays(folder + name) }
      writeMatrix(folder + "a.npy", G)
      readMatrix(folder + "given.npy")
      writeText(folder + "a.txt", text)
      readText(folder + "given.txt")
      writeBytes(folder + "a.bin", new Uint8Array(2e7)); readBytes(folder + "a.bin")`),
  },
  plots: {
    data: "y = Vector.random(2e6), M = Matrix.random(2000, 2000), C = Channel.from(M), P = Matrix.random(3e5, 2)",
    calls: lines(`
      plot(y).toSVG()
      plot(y, y).toPNG() // Plot
      scatter(y, y).toSVG()
      scatter(P).toPNG()
      histogram(M).toSVG()
      display(heatmap(M))
      scatter3d(Matrix.random(5e5, 3)).toPNG() // Plot3D
      surface3d(M).toPNG({ scale: 4 })
      overlay(C).points(P * 2000).lines([P * 2000]).toPNG() // Overlay
      scatter(y, y, { color: y, size: y, yError: y }).toSVG()
      plot([1]).band(y, y, y).toPNG()
      barPlot(Matrix.random(1e4, 50)).toPNG()
      contourPlot(M).toSVG()
      flowPlot(M, M, { step: 2 }).toPNG()
      plot3d(Matrix.random(5e5, 3)).toPNG()
      subplots([[C, plot(y)], [C, C]]).toSVG() // Subplots
      display(scatter3d(Matrix.random(5e5, 3)))
      display(inspectPixels(C)) // PixelInspector
      latex(M) // Latex
      interact({ n: [1, 9] }, () => plot(y))
      display(M)
      display(C)`),
  },
  crossing: {
    data: `numbers = Vector.random(2e6).toArray(), rows = Matrix.random(5e4, 2).toArray(), text = "ab".repeat(5e6), floats = new Float32Array(8e6),
      keyed = Object.fromEntries(rows.map((row, i) => ["k" + i, i]))`,
    calls: lines(`
      Vector.from(numbers).toArray()
      vec(...numbers.slice(0, 6e4))
      Vector.from(floats)
      mat(rows).toArray()
      JSON.stringify(Matrix.random(1000, 1000))
      structuredClone(numbers.slice(0, 1e6))
      structuredClone([rows, keyed])
      atob(btoa(text))
      new TextDecoder().decode(new TextEncoder().encode(text))
      new TextDecoder("utf-16le").decode(new Uint8Array(8e6))
      for (let i = 0; i < 2e4; i++) clearTimeout(setTimeout(() => {}, 1e6)), clearInterval(setInterval(() => {})), queueMicrotask(() => {})`),
  },
  "crossing to the embedding program": {
    data: `numbers = Vector.random(1e6).toArray(), rows = Matrix.random(3e4, 2).toArray(), text = "ab".repeat(3e6)`,
    calls: lines(`
      echo(numbers)
      echo(rows)
      echo(Object.fromEntries(rows))
      echo(new Map(rows))
      echo(text)
      echo(Array(2e5).fill("word"))
      echo(Matrix.zeros(1500, 1500))`),
  },
  engine: {
    data: "numbers = Vector.random(2e6).toArray(), json = JSON.stringify(numbers.map((x) => Math.floor(x * 1e6))), words = json.split(',')",
    calls: lines(`
      JSON.parse(json)
      JSON.stringify(numbers)
      numbers.join()
      new Float64Array(numbers).join()
      numbers.slice(0, 2e5).toSorted()
      words.slice(0, 7e5).sort()
      new Float64Array(numbers).sort()
      new Uint32Array(4e6).map((_, i) => i * 2654435761).sort()
      json.slice(0, 7e6).split(",")
      json.replaceAll("1", "one")
      json.slice(0, 7e6).replace(/1/g, "one")
      json.match(/2/g)
      Object.keys(numbers.slice(0, 8e5))
      Array(3e6).fill(0).concat(numbers).reverse()
      [numbers, numbers].flat()
      Array.from(numbers)
      new Set(numbers.slice(0, 5e5))
      Array.prototype.indexOf.call({ length: 1e12 }, 1)`),
  },
  printing: {
    data: `grid = (make) => Array.from({ length: 100 }, () => Array.from({ length: 100 }, make)), small = grid(() => Matrix.random(3, 3)),
      keyed = {}, text = "x".repeat(2e7), cube = Array(100).fill(Array(100).fill(Array(100).fill(0.5)));
      for (let i = 0; i < 2e5; i++) keyed["k" + i] = i`,
    calls: lines(`
      console.log(small)
      console.log(keyed)
      console.log(cube)
      console.log("%o", [[cube]])
      console.log(grid(() => text))
      console.log(grid(() => ({ x: 0.5, y: "a" })))
      console.log(Array(100).fill(Array(100).fill(Matrix.random(50, 50))))
      console.log(Array(100).fill(new Uint8Array(5e7)), Array(100).fill(Array(3e7)))
      console.log(text)
      let tree = []; for (let i = 0; i < 60; i++) tree = [tree, tree]; console.dir(tree, { depth: null })
      console.table(keyed)
      console.table([keyed])
      console.table(small)
      console.table(Matrix.random(1000, 100))
      console.table(new Float64Array(5e6))
      console.table(Array.from({ length: 1000 }, (_, i) => ({ ["a" + i]: text, ["b" + i]: i })))
      console.error(Array(100).fill(Object.assign(new Error(text), { cube })))
      display(small)
      display(cube)
      clearOutput()
      display(html(text.slice(0, 7e6)))
      display(markdown(text.slice(0, 7e6)))
      progress(2, text).finish()
      help(Matrix)
      performance.now()`),
  },
};
