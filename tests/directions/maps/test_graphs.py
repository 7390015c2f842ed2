"""osmnx's graphs as maps, and maps as osmnx's graphs."""

import sys
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from directions import MapError, Navigator, NoRoute
from tests.drawn import Drawn

nx = pytest.importorskip("networkx")
ox = pytest.importorskip("osmnx")

TOWN = Drawn(
    """
    a-------b---l---c-------d
            |       |        k
            |       |         m
            |       |          n
    h-------e-------f-----------g
            |                   :
            i - - - - - - - - - j
    """,
    {
        "ablcd": "Elm Street",
        "dkmng": "Hill Road",
        "hefg": "Shore Road",
        "bei": "Mill Road",
        "cf": {"name": "Church Lane", "oneway": "-1"},
        "ijg": {"highway": "footway"},
    },
    nodes={"l": {"highway": "traffic_signals"}},
)


def graph_of(town, folder, **options):
    return ox.graph_from_xml(town.write(folder / "town.osm"), retain_all=True, **options)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return graph_of(TOWN, tmp_path_factory.mktemp("graph"), simplify=False)


def route(navigator, trip, town=TOWN):
    return navigator.route(*(town.points[mark] for mark in trip))


def through_pandas(graph):
    return ox.graph_from_gdfs(*ox.graph_to_gdfs(graph), graph_attrs=graph.graph)


def simplified(graph):
    return ox.simplify_graph(graph)


FORMS = {
    "whole": lambda graph: graph,
    "simplified": simplified,
    "projected": lambda graph: ox.project_graph(simplified(graph)),
    "consolidated": lambda graph: ox.consolidate_intersections(
        ox.project_graph(simplified(graph)), tolerance=5, dead_ends=True
    ),
    "undirected": lambda graph: ox.convert.to_undirected(simplified(graph)),
    "digraph": ox.convert.to_digraph,
    "from tables": lambda graph: through_pandas(simplified(graph)),
}


@pytest.mark.parametrize("saved", [False, True], ids=["in memory", "GraphML"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_graph_gives_the_routes_of_its_map(whole, form, saved, tmp_path):
    graph = FORMS[form](whole.copy())
    if saved and graph.is_multigraph():
        ox.save_graphml(graph, tmp_path / "town.graphml")
        navigator = Navigator.open(tmp_path / "town.graphml")
    else:
        navigator = Navigator.from_graph(graph)
    for trip in ("ag", "ga", "cf", "fc", "hd"):
        found, expected = route(navigator, trip), TOWN.route(*trip)
        assert found.streets == expected.streets
        assert found.distance_m == pytest.approx(expected.distance_m, abs=0.5)


def test_an_unsimplified_graph_gives_the_very_words(whole):
    navigator = Navigator.from_graph(whole)
    for trip in permutations("adhik", 2):
        assert route(navigator, trip).text == TOWN.route(*trip).text


def test_the_graph_is_left_as_it_was(whole):
    graph = simplified(whole)
    before = graph.copy()
    Navigator.from_graph(graph)
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize("names", [("Ash Road", "Yew Road"), ("Yew Road", "Ash Road")])
def test_merged_names_go_to_the_ends_that_have_them(names, tmp_path):
    town = Drawn(
        """
        a---b---c---d---e
            |       |
            f       g
        """,
        {"abc": names[0], "cde": names[1], "bf": "Mill Road", "dg": "Back Lane"},
    )
    navigator = Navigator.from_graph(graph_of(town, tmp_path))
    assert route(navigator, "fg", town).streets == ["Mill Road", *names, "Back Lane"]


@pytest.mark.parametrize("part", [{"highway": "steps"}, {"access": "no"}])
def test_a_merged_edge_is_closed_if_a_part_of_it_is(part, tmp_path):
    open_road = {"access": "yes"}
    town = Drawn(
        """
        a                                                       f
        b---c---------------------------------------------d-----e
        g                                                       h
        """,
        {"abg": {}, "bc": open_road, "cd": part, "de": open_road, "feh": {}},
    )
    with pytest.raises(NoRoute):
        route(Navigator.from_graph(graph_of(town, tmp_path)), "af", town)


def test_an_edge_that_the_user_removed_is_not_driven(whole):
    for tail, head in ("be", "eb"):
        graph = whole.copy()
        graph.remove_edge(ord(tail), ord(head))
        navigator = Navigator.from_graph(graph)
        assert route(navigator, tail + head).streets != ["Mill Road"]
        assert route(navigator, head + tail).streets == ["Mill Road"]


def test_a_graph_with_one_edge_for_each_way_keeps_its_two_way_roads(tmp_path, monkeypatch):
    monkeypatch.setattr(ox.settings, "all_oneway", True)
    navigator = Navigator.from_graph(graph_of(TOWN, tmp_path, simplify=False))
    for trip in ("be", "eb", "cf", "fc"):
        assert route(navigator, trip).streets == TOWN.route(*trip).streets


def test_an_untagged_motorway_runs_one_way_though_osmnx_runs_it_both(tmp_path):
    town = Drawn(
        """
        a-------b
        c-------d
        """,
        {"ab": {"highway": "motorway", "name": "Turnpike"}, "bdca": "Back Lane"},
    )
    navigator = Navigator.from_graph(graph_of(town, tmp_path, simplify=False))
    assert route(navigator, "ba", town).streets == ["Back Lane"]


@pytest.mark.parametrize(
    ("mode", "kind", "both_ways", "words"),
    [("bike", "cycleway", False, "bike path"), ("foot", "footway", True, "path")],
)
def test_walk_and_bike_graphs(tmp_path, mode, kind, both_ways, words):
    town = Drawn(
        """
        a---b-------c
            |       |
        f---e-------d
        """,
        {"abcdef": {"name": "Elm Street", "oneway": "yes"}, "be": {"highway": kind}},
    )
    # osmnx runs every way of a walk graph in both directions.
    navigator = Navigator.from_graph(graph_of(town, tmp_path, bidirectional=both_ways))
    found = navigator.route(town.points["a"], town.points["f"], mode=mode)
    assert found.distance_m == pytest.approx(300, abs=25)
    assert words in found.text


def by_hand():
    graph = nx.DiGraph()
    graph.add_nodes_from((mark, {"y": y, "x": x}) for mark, (y, x) in TOWN.points.items())
    graph.add_edge("a", "b", name="Elm Street", maxspeed=30.0, ref=float("nan"))
    graph.add_edge("b", "e", name=["Mill Road"], geometry=None)
    return graph


def test_a_graph_made_by_hand_needs_only_positions():
    assert route(Navigator.from_graph(by_hand()), "ae").streets == ["Elm Street", "Mill Road"]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda graph: graph.nodes["b"].pop("x"), "node b has no position"),
        (lambda graph: graph.nodes["b"].update(y=float("nan")), "node b has no position"),
        (lambda graph: graph.nodes["b"].update(x=329_000), "not longitudes and latitudes"),
        (lambda graph: graph.graph.update(crs="moon"), "not a known coordinate system"),
        (lambda graph: graph.edges["a", "b"].update(geometry="LINESTRING (1"), "is not a line"),
        (lambda graph: graph.clear_edges(), "no roads"),
        (lambda graph: graph.clear(), "no roads"),
    ],
)
def test_a_bad_graph_is_refused_with_the_cause(spoil, cause):
    graph = by_hand()
    spoil(graph)
    with pytest.raises(MapError, match=cause):
        Navigator.from_graph(graph)


def test_what_is_no_graph_is_refused():
    with pytest.raises(MapError, match="not a str"):
        Navigator.from_graph("town.graphml")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: "", "is empty"),
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: TOWN.xml(), "not a GraphML file"),
        (lambda text: text.replace('attr.name="x"', 'attr.name="east"'), "has no position"),
        (lambda text: text.replace('attr.type="string"', 'attr.type="int"'), "damaged"),
    ],
)
def test_a_bad_graphml_file_is_named(whole, spoil, cause, tmp_path):
    path = tmp_path / "town.graphml"
    ox.save_graphml(whole, path)
    path.write_text(spoil(path.read_text()))
    with pytest.raises(MapError, match=rf"town\.graphml.*{cause}"):
        Navigator.open(path)


def test_compressed_graphml_is_read(whole, tmp_path):
    ox.save_graphml(whole, tmp_path / "town.graphml.gz")
    assert route(Navigator.open(tmp_path / "town.graphml.gz"), "ab").streets == ["Elm Street"]


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(MapError, match=r"pip install .*\[maps\]"):
        TOWN.navigator.to_networkx()


def test_an_exported_graph_has_osm_ids_and_only_what_may_be_driven():
    graph = TOWN.navigator.to_networkx()
    assert {chr(node) for node in graph} == set("ablcdghefi")
    assert not graph.has_edge(ord("c"), ord("f"))
    lane = graph.edges[ord("f"), ord("c"), 0]
    assert (lane["name"], lane["oneway"], lane["osmid"]) == ("Church Lane", True, 5)
    assert lane["length"] == pytest.approx(200, abs=0.5)
    assert graph.nodes[ord("l")]["highway"] == "traffic_signals"
    assert graph.nodes[ord("e")]["street_count"] == 4


def test_osmnx_works_on_an_exported_graph(tmp_path):
    graph = Navigator.open().to_networkx()
    ox.convert.validate_graph(graph)
    lengths = [metres for *_, metres in graph.edges(data="length")]
    projected = ox.graph_to_gdfs(ox.project_graph(graph), nodes=False)
    assert sorted(projected.length) == pytest.approx(sorted(lengths), rel=0.005)
    assert ox.basic_stats(graph)["edge_length_total"] == pytest.approx(sum(lengths))
    ox.add_edge_travel_times(ox.add_edge_speeds(ox.add_edge_bearings(graph)))
    ends = (max(graph, key=lambda node: sign * graph.nodes[node]["y"]) for sign in (1, -1))
    path = ox.shortest_path(graph, *ends, weight="travel_time")
    assert "Gull Island Ferry" in set(ox.routing.route_to_gdf(graph, path)["name"])
    ox.save_graphml(graph, tmp_path / "town.graphml")
    assert len(ox.load_graphml(tmp_path / "town.graphml").edges) == len(graph.edges)


ROADS = st.fixed_dictionaries(
    {
        "highway": st.sampled_from(["residential", "primary", "motorway", "service"]),
        "oneway": st.sampled_from([None, "yes", "no", "-1"]),
        "name": st.sampled_from([None, "Elm Street", "[Old] Mill Road", "Дорога"]),
    }
)


@settings(max_examples=12)
@given(st.lists(ROADS, min_size=6, max_size=6))
def test_a_map_is_the_same_after_a_trip_through_networkx(roads):
    town = Drawn(
        """
        a---b---c
        |   |   |
        d---e-l-f
        """,
        dict(zip(("abc", "delf", "ad", "be", "cf", "ce"), roads, strict=True)),
        nodes={"l": {"highway": "traffic_signals"}},
    )

    def told(navigator, trip):
        try:
            return route(navigator, trip, town).text
        except NoRoute:
            return None

    again = Navigator.from_graph(town.navigator.to_networkx())
    for trip in permutations("acf", 2):
        assert told(again, trip) == told(town.navigator, trip)
