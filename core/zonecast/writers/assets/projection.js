// The projections of view.py, as Leaflet wants them. Positions stay in degrees on every map.
function zcProjection(view) {
  const R = 6378137;
  const RAD = Math.PI / 180;
  const SINE_60 = Math.sqrt(3) / 2;
  const northing = (t) => t * (1.340264 - 0.081106 * t ** 2 + 0.000893 * t ** 6 + 0.003796 * t ** 8);
  const slope = (t) => 1.340264 - 0.243318 * t ** 2 + 0.006251 * t ** 6 + 0.034164 * t ** 8;
  const easting = (t) => Math.cos(t) / (SINE_60 * slope(t));
  const clamp = (value, most) => Math.max(-most, Math.min(most, value));
  const planes = {
    mercator: {
      project: (at) => L.Projection.SphericalMercator.project(L.latLng(at.lat, at.lng - view.centre_lon)),
      unproject(point) {
        const at = L.Projection.SphericalMercator.unproject(point);
        return L.latLng(at.lat, at.lng + view.centre_lon);
      },
    },
    wide: {
      project({ lat, lng }) {
        const t = Math.asin(SINE_60 * Math.sin(lat * RAD));
        return L.point(R * (lng - view.centre_lon) * RAD * easting(t), R * northing(t));
      },
      unproject({ x, y }) {
        let t = 0;
        for (let i = 0; i < 8; i++) t = clamp(t - (northing(t) - y / R) / slope(t), Math.PI / 3);
        return L.latLng(Math.asin(clamp(Math.sin(t) / SINE_60, 1)) / RAD, view.centre_lon + x / R / easting(t) / RAD);
      },
    },
    polar: {
      project({ lat, lng }) {
        const [radius, angle] = [R * (90 - view.pole * lat) * RAD, (lng - view.centre_lon) * RAD];
        return L.point(radius * Math.sin(angle), -view.pole * radius * Math.cos(angle));
      },
      unproject: ({ x, y }) =>
        L.latLng(view.pole * (90 - Math.hypot(x, y) / R / RAD), view.centre_lon + Math.atan2(x, -view.pole * y) / RAD),
    },
  };
  const plane = planes[view.name];
  const polar = view.name === "polar";
  const own = { projection: plane, transformation: L.CRS.EPSG3857.transformation, infinite: true, wrapLng: null };
  const fromMap = (x, y) => (polar ? plane.unproject({ x, y }) : L.latLng(y, x));

  return {
    polar,
    crs: view.name === "mercator" ? L.CRS.EPSG3857 : L.extend({}, L.CRS.Earth, own),
    fromMap,
    toMap: (at) => (polar ? plane.project(at) : L.point(at.lng, at.lat)),
    // A position within 180° of the map's middle.
    place: (lat, lon) => L.latLng(lat, L.Util.wrapNum(lon, [view.centre_lon - 180, view.centre_lon + 180])),
    onGlobe: (at) => Math.abs(at.lng - view.centre_lon) <= 180 && Math.abs(at.lat) <= 90 && (polar || Math.abs(at.lat) < 89.99),
    // A box in metres. Off Mercator its corners share no parallel or meridian, so each is given.
    bounds([west, south, east, north]) {
      const corner = (x, y) => () => plane.unproject(L.point(x, y));
      return Object.assign(L.latLngBounds(corner(west, south)(), corner(east, north)()), {
        getSouthWest: corner(west, south), getNorthWest: corner(west, north),
        getSouthEast: corner(east, south), getNorthEast: corner(east, north),
      });
    },
    // Each path is x and y, and then steps in x and y.
    decode(paths, scale, make = fromMap) {
      return paths.map((steps) => {
        const points = [];
        for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
          points.push(make((x += steps[i]) / scale, (y += steps[i + 1]) / scale));
        }
        return points;
      });
    },
  };
}
