/** How a run treats what it includes. */
export interface ExpansionSettings {
  markers?: boolean | undefined;
  fixupBase?: boolean | undefined;
  fixupLang?: boolean | undefined;
  /**
   * Departs from XInclude 1.0 where libxml2 does: an href may end in a pointer, text in an unknown
   * encoding takes no fallback, and an element keeps only the namespaces of its names and the folder
   * of its base.
   */
  likeLibxml2?: boolean | undefined;
}
