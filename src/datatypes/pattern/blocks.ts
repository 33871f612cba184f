// The blocks of Unicode 17, which the platform's regular expressions do not know.

/** In order from U+0000, each with its size in sixteens. A gap has no name. */
const BLOCKS = `
BasicLatin:8 Latin1Supplement:8 LatinExtendedA:8 LatinExtendedB:13 IPAExtensions:6
SpacingModifierLetters:5 CombiningDiacriticalMarks:7 GreekAndCoptic:9 Cyrillic:16
CyrillicSupplement:3 Armenian:6 Hebrew:7 Arabic:16 Syriac:5 ArabicSupplement:3 Thaana:4 NKo:4
Samaritan:4 Mandaic:2 SyriacSupplement:1 ArabicExtendedB:3 ArabicExtendedA:6 Devanagari:8 Bengali:8
Gurmukhi:8 Gujarati:8 Oriya:8 Tamil:8 Telugu:8 Kannada:8 Malayalam:8 Sinhala:8 Thai:8 Lao:8
Tibetan:16 Myanmar:10 Georgian:6 HangulJamo:16 Ethiopic:24 EthiopicSupplement:2 Cherokee:6
UnifiedCanadianAboriginalSyllabics:40 Ogham:2 Runic:6 Tagalog:2 Hanunoo:2 Buhid:2 Tagbanwa:2
Khmer:8 Mongolian:11 UnifiedCanadianAboriginalSyllabicsExtended:5 Limbu:5 TaiLe:3 NewTaiLue:6
KhmerSymbols:2 Buginese:2 TaiTham:9 CombiningDiacriticalMarksExtended:5 Balinese:8 Sundanese:4
Batak:4 Lepcha:5 OlChiki:3 CyrillicExtendedC:1 GeorgianExtended:3 SundaneseSupplement:1
VedicExtensions:3 PhoneticExtensions:8 PhoneticExtensionsSupplement:4
CombiningDiacriticalMarksSupplement:4 LatinExtendedAdditional:16 GreekExtended:16
GeneralPunctuation:7 SuperscriptsAndSubscripts:3 CurrencySymbols:3
CombiningDiacriticalMarksForSymbols:3 LetterlikeSymbols:5 NumberForms:4 Arrows:7
MathematicalOperators:16 MiscellaneousTechnical:16 ControlPictures:4 OpticalCharacterRecognition:2
EnclosedAlphanumerics:10 BoxDrawing:8 BlockElements:2 GeometricShapes:6 MiscellaneousSymbols:16
Dingbats:12 MiscellaneousMathematicalSymbolsA:3 SupplementalArrowsA:1 BraillePatterns:16
SupplementalArrowsB:8 MiscellaneousMathematicalSymbolsB:8 SupplementalMathematicalOperators:16
MiscellaneousSymbolsAndArrows:16 Glagolitic:6 LatinExtendedC:2 Coptic:8 GeorgianSupplement:3
Tifinagh:5 EthiopicExtended:6 CyrillicExtendedA:2 SupplementalPunctuation:8 CJKRadicalsSupplement:8
KangxiRadicals:14 NoBlock:1 IdeographicDescriptionCharacters:1 CJKSymbolsAndPunctuation:4
Hiragana:6 Katakana:6 Bopomofo:3 HangulCompatibilityJamo:6 Kanbun:1 BopomofoExtended:2 CJKStrokes:3
KatakanaPhoneticExtensions:1 EnclosedCJKLettersAndMonths:16 CJKCompatibility:16
CJKUnifiedIdeographsExtensionA:412 YijingHexagramSymbols:4 CJKUnifiedIdeographs:1312 YiSyllables:73
YiRadicals:4 Lisu:3 Vai:20 CyrillicExtendedB:6 Bamum:6 ModifierToneLetters:2 LatinExtendedD:14
SylotiNagri:3 CommonIndicNumberForms:1 PhagsPa:4 Saurashtra:6 DevanagariExtended:2 KayahLi:3
Rejang:3 HangulJamoExtendedA:2 Javanese:6 MyanmarExtendedB:2 Cham:6 MyanmarExtendedA:2 TaiViet:6
MeeteiMayekExtensions:2 EthiopicExtendedA:3 LatinExtendedE:4 CherokeeSupplement:5 MeeteiMayek:4
HangulSyllables:699 HangulJamoExtendedB:5 HighSurrogates:56 HighPrivateUseSurrogates:8
LowSurrogates:64 PrivateUseArea:400 CJKCompatibilityIdeographs:32 AlphabeticPresentationForms:5
ArabicPresentationFormsA:43 VariationSelectors:1 VerticalForms:1 CombiningHalfMarks:1
CJKCompatibilityForms:2 SmallFormVariants:2 ArabicPresentationFormsB:9
HalfwidthAndFullwidthForms:15 Specials:1 LinearBSyllabary:8 LinearBIdeograms:8 AegeanNumbers:4
AncientGreekNumbers:5 AncientSymbols:4 PhaistosDisc:3 :8 Lycian:2 Carian:4 CopticEpactNumbers:2
OldItalic:3 Gothic:2 OldPermic:3 Ugaritic:2 OldPersian:4 :2 Deseret:5 Shavian:3 Osmanya:3 Osage:5
Elbasan:3 CaucasianAlbanian:4 Vithkuqi:5 Todhri:4 LinearA:24 LatinExtendedF:4 :4 CypriotSyllabary:4
ImperialAramaic:2 Palmyrene:2 Nabataean:3 :3 Hatran:2 Phoenician:2 Lydian:2 Sidetic:2 :2
MeroiticHieroglyphs:2 MeroiticCursive:6 Kharoshthi:6 OldSouthArabian:2 OldNorthArabian:2 :2
Manichaean:4 Avestan:4 InscriptionalParthian:2 InscriptionalPahlavi:2 PsalterPahlavi:3 :5
OldTurkic:5 :3 OldHungarian:8 HanifiRohingya:4 Garay:5 :13 RumiNumeralSymbols:2 Yezidi:4
ArabicExtendedC:4 OldSogdian:3 Sogdian:4 OldUyghur:4 Chorasmian:3 Elymaic:2 Brahmi:8 Kaithi:5
SoraSompeng:3 Chakma:5 Mahajani:3 Sharada:6 SinhalaArchaicNumbers:2 Khojki:5 :3 Multani:3
Khudawadi:5 Grantha:8 TuluTigalari:8 Newa:8 Tirhuta:6 :10 Siddham:8 Modi:6 MongolianSupplement:2
Takri:5 MyanmarExtendedC:3 Ahom:5 :11 Dogra:5 :5 WarangCiti:6 DivesAkuru:6 :4 Nandinagari:6
ZanabazarSquare:5 Soyombo:6 UnifiedCanadianAboriginalSyllabicsExtendedA:1 PauCinHau:4
DevanagariExtendedA:6 SharadaSupplement:2 :4 Sunuwar:4 Bhaiksuki:7 Marchen:5 :4 MasaramGondi:6
GunjalaGondi:5 TolongSiki:4 :15 Makasar:2 Kawi:6 :5 LisuSupplement:1 TamilSupplement:4 Cuneiform:64
CuneiformNumbersAndPunctuation:8 EarlyDynasticCuneiform:13 :164 CyproMinoan:7
EgyptianHieroglyphs:67 EgyptianHieroglyphFormatControls:3 EgyptianHieroglyphsExtendedA:250
AnatolianHieroglyphs:40 :424 GurungKhema:4 :108 BamumSupplement:36 Mro:3 Tangsa:6 BassaVah:3
PahawhHmong:9 :27 KiratRai:4 :12 Medefaidrin:6 BeriaErfe:4 :2 Miao:10 :4
IdeographicSymbolsAndPunctuation:2 Tangut:384 TangutComponents:48 KhitanSmallScript:32
TangutSupplement:8 TangutComponentsSupplement:8 :543 KanaExtendedB:1 KanaSupplement:16
KanaExtendedA:3 SmallKanaExtension:4 Nushu:25 :144 Duployan:10 ShorthandFormatControls:1 :245
SymbolsForLegacyComputingSupplement:44 MiscellaneousSymbolsSupplement:4 ZnamennyMusicalNotation:13
:3 ByzantineMusicalSymbols:16 MusicalSymbols:16 AncientGreekMusicalNotation:5 :7 KaktovikNumerals:2
MayanNumerals:2 TaiXuanJingSymbols:6 CountingRodNumerals:2 :8 MathematicalAlphanumericSymbols:64
SuttonSignWriting:43 :69 LatinExtendedG:16 GlagoliticSupplement:3 CyrillicExtendedD:6 :7
NyiakengPuachueHmong:5 :20 Toto:3 Wancho:4 :29 NagMundari:3 :13 OlOnal:3 :12 TaiYo:4 :14
EthiopicExtendedB:2 MendeKikakui:14 :2 Adlam:6 :49 IndicSiyaqNumbers:5 :4 OttomanSiyaqNumbers:5 :11
ArabicMathematicalAlphabeticSymbols:16 :16 MahjongTiles:3 DominoTiles:7 PlayingCards:6
EnclosedAlphanumericSupplement:16 EnclosedIdeographicSupplement:16
MiscellaneousSymbolsAndPictographs:48 Emoticons:5 OrnamentalDingbats:3 TransportAndMapSymbols:8
AlchemicalSymbols:8 GeometricShapesExtended:8 SupplementalArrowsC:16
SupplementalSymbolsAndPictographs:16 ChessSymbols:7 SymbolsAndPictographsExtendedA:9
SymbolsForLegacyComputing:16 :64 CJKUnifiedIdeographsExtensionB:2670 :2
CJKUnifiedIdeographsExtensionC:260 CJKUnifiedIdeographsExtensionD:14
CJKUnifiedIdeographsExtensionE:361 CJKUnifiedIdeographsExtensionF:468
CJKUnifiedIdeographsExtensionI:39 :154 CJKCompatibilityIdeographsSupplement:34 :94
CJKUnifiedIdeographsExtensionG:309 CJKUnifiedIdeographsExtensionH:262
CJKUnifiedIdeographsExtensionJ:269 :44216 Tags:8 :8 VariationSelectorsSupplement:15 :4065
SupplementaryPrivateUseAreaA:4096 SupplementaryPrivateUseAreaB:4096`;

/** The names that XSD 1.0 took from Unicode 3.1, for blocks that have others now. */
const RENAMED = {
  Greek: ['GreekAndCoptic'],
  CombiningMarksForSymbols: ['CombiningDiacriticalMarksForSymbols'],
  PrivateUse: ['PrivateUseArea', 'SupplementaryPrivateUseAreaA', 'SupplementaryPrivateUseAreaB'],
};

type Ranges = readonly (readonly [from: number, to: number])[];

const blocks = new Map<string, Ranges>();

/** Unicode compares the names of blocks without case and hyphens. */
const fold = (name: string): string => name.toLowerCase().replaceAll('-', '');

export function findBlock(name: string): Ranges | undefined {
  if (blocks.size === 0) {
    let from = 0;
    for (const [, block, size] of BLOCKS.matchAll(/(\w*):(\d+)/g)) {
      const end = from + Number(size) * 16;
      if (block) blocks.set(fold(block), [[from, end - 1]]);
      from = end;
    }
    for (const [old, current] of Object.entries(RENAMED))
      blocks.set(
        fold(old),
        current.flatMap((each) => findBlock(each) ?? []),
      );
  }
  return blocks.get(fold(name));
}
