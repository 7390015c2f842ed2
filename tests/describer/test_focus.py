from describer import words
from describer.focus import FocusStack, alike
from talker.discourse import Status

ELM, OAK = words.name("Elm Street"), words.name("Oak Street")


def segment(stack, *parts):
    stack.push()
    statuses = [stack.mention(part).status for part in parts]
    stack.pop()
    return statuses


def test_an_item_is_given_the_second_time():
    assert segment(FocusStack(), ELM, OAK, ELM) == [Status.NEW, Status.NEW, Status.GIVEN]


def test_an_ancestors_items_stay_given():
    stack = FocusStack()
    stack.mention(ELM)
    segment(stack, OAK)
    assert segment(stack, ELM) == [Status.GIVEN]


def test_only_the_preceding_sibling_counts():
    stack = FocusStack()
    segment(stack, ELM)
    segment(stack, OAK)
    assert segment(stack, ELM, OAK) == [Status.NEW, Status.GIVEN]


def test_a_sibling_counts_with_the_sub_segment_that_ended_it():
    stack = FocusStack()
    stack.push()
    segment(stack, ELM)
    stack.pop()
    assert segment(stack, ELM) == [Status.GIVEN]


def test_street_and_avenue_count_as_alike():
    assert alike(ELM.referent, words.name("Elm Ave").referent)
    assert alike(words.name("N Broadway").referent, words.name("S Broadway").referent)
    assert not alike(ELM.referent, OAK.referent)
    assert not alike(words.name("North Street").referent, words.name("South Street").referent)
