#include <gtest/gtest.h>

#include <set>

#include "isa/image.hpp"
#include "isa/instructions.hpp"
#include "isa/org_calls.hpp"
#include "isa/spelling.hpp"
#include "isa/text_code.hpp"

namespace s305 {
namespace {

std::string through_the_code(std::string_view text) {
    std::vector<Teilwort> codes;
    while (!text.empty()) {
        if (!append_codes(take_character(text), codes)) {
            codes.push_back(unknown_code);
        }
    }
    std::string result;
    for (const Teilwort code : codes) {
        result += character_of(code);
    }
    return result;
}

TEST(Word, KeepsTwentyFourBits) {
    EXPECT_EQ(Word{-1}.value(), 0xFFFFFFU);
    EXPECT_EQ(Word{0x800000}.signed_value(), -8388608);
    EXPECT_EQ((Address{16383} + 1).value(), 0U);
    EXPECT_EQ((Address{0} - 1).value(), 16383U);
}

TEST(Word, NumbersTeilworteFromTheLeft) {
    EXPECT_EQ(teilwort_of(Word{012345670}, 0).value(), 012U);
    EXPECT_EQ(with_teilwort(Word{012345670}, 2, Teilwort{1}).value(), 012340170U);
    EXPECT_EQ(word_of_teilworte(1, 2, 3, 4).value(), 001020304U);
}

TEST(Image, RelocatesAddressesAndWholeWords) {
    const Address base{2000};
    EXPECT_EQ(relocated({.value = Word{16383 << 10 | 014}, .relocation = Relocation::address}, base),
              Word{1999 << 10 | 014});
    EXPECT_EQ(relocated({.value = Word{-1}, .relocation = Relocation::word}, base), Word{1999});
    EXPECT_EQ(relocated({.value = Word{7}}, base), Word{7});
}

TEST(Tables, HoldEachNameAndNumberOnce) {
    for (const Instruction& row : instructions) {
        EXPECT_EQ(find_instruction(row.name), &row);
        EXPECT_EQ(find_instruction(row.opcode), &row);
    }
    for (const OrgCall& row : org_calls) {
        EXPECT_EQ(find_org_call(row.name), &row);
        EXPECT_EQ(find_org_call(row.number), &row);
    }
}

TEST(Tables, NoInstructionTakesFortyMicroseconds) {
    for (const Instruction& row : instructions) {
        const int shifting = row.cost.shifts ? shift_cycles(Address{16383}) : 0;
        EXPECT_LT((row.cost.core + substitution_cycles + row.cost.inner + shifting) * 1500, 40000)
            << row.name;
    }
}

TEST(Tables, MatchThePrintedCalls) {
    EXPECT_EQ(find_org_call(19)->word_count(), 3U);
    EXPECT_EQ(find_org_call(17)->word_count(), 1U);
}

TEST(TextCode, SpellsGermanAsThePrintoutsDid) {
    EXPECT_EQ(through_the_code("Grüße, Ärger @ §5\n"), "GRUESSE, AERGER § §5\n");
    EXPECT_EQ(through_the_code("Ju\xCC\x88lich"), "JUELICH");
    EXPECT_EQ(through_the_code("a_{€\xFF"), "A????");
}

TEST(TextCode, GivesEveryCodeButTheEndMarkItsOwnCharacter) {
    std::set<std::string_view> seen;
    for (unsigned code = 0; code < 63; ++code) {
        std::string_view character = character_of(Teilwort{code});
        EXPECT_TRUE(seen.insert(character).second);
        std::vector<Teilwort> codes;
        ASSERT_TRUE(append_codes(take_character(character), codes));
        EXPECT_EQ(codes, std::vector{Teilwort{code}});
    }
    EXPECT_EQ(character_of(end_mark), "");
}

TEST(Spelling, SuggestsOnlyNearNames) {
    const std::vector<std::string_view> known{"COUNT", "SUM", "timing"};
    EXPECT_EQ(nearest_name("COUTN", known), "COUNT");
    EXPECT_EQ(nearest_name("TIMNG", known), "timing");
    EXPECT_EQ(nearest_name("SUMM", known), "SUM");
    EXPECT_EQ(nearest_name("X", known), std::nullopt);
    EXPECT_EQ(nearest_name("BUFFER", known), std::nullopt);
}

}  // namespace
}  // namespace s305
