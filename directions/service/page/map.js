// The map: our own streets, or tiles where they are set, and the route on top.

import { element, get, latest } from "./common.js";

const STYLES = {
  motorway: { color: "#e2915f", weight: 4 },
  trunk: { color: "#e8a76f", weight: 4 },
  primary: { color: "#e6bd6b", weight: 4 },
  secondary: { color: "#d8c47e", weight: 3.5 },
  tertiary: { color: "#b9b6ad", weight: 3 },
  local: { color: "#c4c1b9", weight: 2 },
  service: { color: "#d6d3cb", weight: 1 },
  ferry: { color: "#7fa6d0", weight: 2, dashArray: "5 6" },
};
const MOST_NAMES = 40;
const NAME_SPACING_PX = 75;

const latLng = ([lon, lat]) => [lat, lon];

export function createMap(info, onClick) {
  const map = L.map("map", { preferCanvas: true, zoomSnap: 0.25, maxZoom: 19 });
  map.attributionControl.setPrefix(false);
  map.attributionControl.addAttribution('© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap contributors</a>');
  map.createPane("route").style.zIndex = 450;
  const onTop = { renderer: L.svg({ pane: "route" }), interactive: false };
  const [streets, route] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
  const step = L.circleMarker([0, 0], { ...onTop, radius: 11, color: "#b45309", weight: 3, fillColor: "#fde9b8", fillOpacity: 0.6 });
  const begin = latest();

  if (info.tile_url) {
    L.tileLayer(info.tile_url, { maxZoom: 19, attribution: element("span", info.tile_attribution).innerHTML }).addTo(map);
  } else {
    map.on("moveend", drawStreets);
  }
  const [west, south, east, north] = info.extent ?? [-170, -60, 170, 70];
  map.fitBounds([[south, west], [north, east]]);
  map.on("click", ({ latlng }) => onClick(latlng.wrap()));
  new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());

  async function drawStreets() {
    const current = begin();
    const view = map.getBounds().pad(0.15);
    const bbox = [Math.max(view.getWest(), -180), Math.max(view.getSouth(), -90), Math.min(view.getEast(), 180), Math.min(view.getNorth(), 90)];
    const found = await get("v1/streets", { bbox: bbox.map((degrees) => degrees.toFixed(5)) }).catch(() => null);
    if (!found || !current()) return;
    streets.clearLayers();
    L.geoJSON(found, { interactive: false, style: (street) => STYLES[street.properties.kind] }).addTo(streets);
    nameStreets(found.features.filter((street) => street.properties.name).reverse());
  }

  // The larger roads come first, and each name lies along its longest piece that has room.
  function nameStreets(features) {
    const taken = [];
    const named = new Set();
    const screen = L.bounds([30, 20], map.getSize().subtract([30, 20]));
    for (const { properties, geometry } of features) {
      if (named.has(properties.name) || taken.length === MOST_NAMES) continue;
      const pieces = geometry.coordinates.flatMap((line) => {
        const points = line.map((point) => map.latLngToContainerPoint(latLng(point)));
        return points.slice(1).map((b, at) => ({ run: b.subtract(points[at]), length: b.distanceTo(points[at]), middle: b.add(points[at]).divideBy(2) }));
      });
      if (pieces.reduce((sum, piece) => sum + piece.length, 0) < 7 * properties.name.length) continue;
      const spot = pieces
        .sort((a, b) => b.length - a.length)
        .find(({ middle }) => screen.contains(middle) && taken.every((other) => other.distanceTo(middle) > NAME_SPACING_PX));
      if (!spot) continue;
      taken.push(spot.middle);
      named.add(properties.name);
      const label = element("span", properties.name, { ariaHidden: "true" });
      label.style.transform = `translate(-50%, -50%) rotate(${Math.atan(spot.run.y / spot.run.x)}rad) translateY(-9px)`;
      const icon = L.divIcon({ html: label, className: "street-name", iconSize: [0, 0] });
      L.marker(map.containerPointToLatLng(spot.middle), { icon, interactive: false, keyboard: false }).addTo(streets);
    }
  }

  function dot(point, fillColor) {
    L.circleMarker(point, { ...onTop, radius: 7, color: "#fff", weight: 2, fillColor, fillOpacity: 1 }).addTo(route);
  }

  function clear() {
    route.clearLayers();
    step.remove();
  }

  return {
    clear,
    showStart(point) {
      clear();
      dot(point, "#15803d");
    },
    showRoute({ coordinates }) {
      clear();
      const points = coordinates.map(latLng);
      L.polyline(points, { ...onTop, color: "#fff", weight: 9 }).addTo(route);
      const line = L.polyline(points, { ...onTop, color: "#0b5cad", weight: 5, className: "route" }).addTo(route);
      dot(points[0], "#15803d");
      dot(points.at(-1), "#b91c1c");
      map.invalidateSize().fitBounds(line.getBounds(), { padding: [45, 45], maxZoom: 17, animate: false });
    },
    showStep(location) {
      step.setLatLng(latLng(location)).addTo(map);
      map.panInside(latLng(location), { padding: [30, 30] });
    },
  };
}
